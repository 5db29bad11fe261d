//! A WAV file that is written as the sound is made.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::cannot_write;

/// 16-bit stereo. The header says "length unknown" until [`WavFile::finish`], so a pipe works, and so does a file
/// whose writer was killed.
pub(crate) struct WavFile {
    path: PathBuf,
    file: BufWriter<File>,
    sample_rate: u32,
    header_size: u64,
    data_size: u64,
}

impl WavFile {
    pub(crate) fn create(path: &Path, sample_rate: u32) -> anyhow::Result<Self> {
        let spec =
            hound::WavSpec { channels: 2, sample_rate, bits_per_sample: 16, sample_format: hound::SampleFormat::Int };
        let header = spec.into_header_for_infinite_file();
        let mut file = BufWriter::with_capacity(1 << 16, File::create(path).map_err(|e| cannot_write(path, &e))?);
        file.write_all(&header).map_err(|error| cannot_write(path, &error))?;
        Ok(Self { path: path.to_owned(), file, sample_rate, header_size: header.len() as u64, data_size: 0 })
    }

    pub(crate) fn sample_rate(&self) -> u32 {
        self.sample_rate
    }

    pub(crate) fn write(&mut self, samples: &[[i16; 2]]) -> anyhow::Result<()> {
        self.data_size += size_of_val(samples) as u64;
        let written = if cfg!(target_endian = "little") {
            self.file.write_all(bytemuck::cast_slice(samples))
        } else {
            samples.as_flattened().iter().try_for_each(|sample| self.file.write_all(&sample.to_le_bytes()))
        };
        written.map_err(|error| cannot_write(&self.path, &error))
    }

    pub(crate) fn finish(mut self) -> anyhow::Result<PathBuf> {
        self.write_sizes().map_err(|error| cannot_write(&self.path, &error))?;
        Ok(self.path)
    }

    fn write_sizes(&mut self) -> io::Result<()> {
        self.file.flush()?;
        let file = self.file.get_mut();
        // Past 4 GiB the sizes do not fit, and stay unknown.
        let Ok(riff_size) = u32::try_from(self.header_size - 8 + self.data_size) else { return Ok(()) };
        if file.metadata()?.is_file() {
            for (offset, size) in [(4, riff_size), (self.header_size - 4, self.data_size as u32)] {
                file.seek(SeekFrom::Start(offset))?;
                file.write_all(&size.to_le_bytes())?;
            }
        }
        Ok(())
    }
}
