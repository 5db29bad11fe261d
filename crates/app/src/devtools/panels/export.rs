//! Panels as PNG files.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use egui::epaint::{Primitive, Vertex};
use egui::{CentralPanel, Color32, ColorImage, Context, Frame, ImageData, Pos2, RawInput, Rect, Ui, pos2, vec2};

use super::widgets::{self, PANEL};
use crate::files::{reason, shown, write_atomically};
use crate::tile_tool::picture::write_rgba;

/// Room for the longest panel.
const MAX_HEIGHT: f32 = 2048.0;
/// A grid learns its columns' widths from the pass before.
const PASSES: usize = 3;

/// Writes `STEM-N.png` with the first N that is free.
pub(super) fn save(image: &ColorImage, folder: &Path, stem: &str) -> Result<PathBuf> {
    let mut paths = (1..).map(|number| folder.join(format!("{stem}-{number}.png")));
    let path = paths.find(|path| path.symlink_metadata().is_err()).expect("a folder's names are finite");
    let png = write_rgba(image.size, image.as_raw())?;
    let written = std::fs::create_dir_all(folder).and_then(|()| write_atomically(&path, &png));
    written.map_err(|error| anyhow!("cannot write {}: {}", shown(&path), reason(&error)))?;
    Ok(path)
}

/// Draws a panel at its full length, without a window or a GPU.
pub(super) fn render(width: f32, mut contents: impl FnMut(&mut Ui)) -> ColorImage {
    let ctx = Context::default();
    let (mut textures, mut shapes, mut height) = (HashMap::new(), Vec::new(), 0.0);
    for _ in 0..PASSES {
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(width, MAX_HEIGHT))),
            ..Default::default()
        };
        let output = ctx.run(input, |ctx| {
            CentralPanel::default().frame(Frame::new().inner_margin(super::MARGIN)).show(ctx, |ui| {
                widgets::apply_style(ui);
                height = ui.scope(&mut contents).response.rect.bottom() + super::MARGIN;
            });
        });
        for (id, change) in output.textures_delta.set {
            let ImageData::Color(image) = change.image;
            textures.insert(id, image);
        }
        shapes = output.shapes;
    }
    textures.insert(egui::TextureId::default(), ctx.fonts(|fonts| fonts.image()).into());

    let mut image = ColorImage::filled([width as usize, height.min(MAX_HEIGHT) as usize], PANEL);
    for clipped in ctx.tessellate(shapes, 1.0) {
        let Primitive::Mesh(mesh) = clipped.primitive else { continue };
        for corners in mesh.indices.as_chunks::<3>().0 {
            let triangle = corners.map(|index| mesh.vertices[index as usize]);
            fill_triangle(&mut image, triangle, &textures[&mesh.texture_id], clipped.clip_rect);
        }
    }
    image
}

fn fill_triangle(image: &mut ColorImage, corners: [Vertex; 3], texture: &ColorImage, clip: Rect) {
    // In double precision and off the pixel's exact centre, so that none lies on the edge between two triangles.
    const SAMPLE: [f64; 2] = [0.500_13, 0.500_07];
    let places = corners.map(|corner| corner.pos);
    let whole = Rect::from_min_max(Pos2::ZERO, pos2(image.width() as f32, image.height() as f32));
    let bounds = Rect::from_points(&places).intersect(clip).intersect(whole);
    let [a, b, c] = places.map(|place| [f64::from(place.x), f64::from(place.y)]);
    let area = |p: [f64; 2], q: [f64; 2], r: [f64; 2]| (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
    for y in bounds.top() as usize..bounds.bottom().ceil() as usize {
        for x in bounds.left() as usize..bounds.right().ceil() as usize {
            let point = [x as f64 + SAMPLE[0], y as f64 + SAMPLE[1]];
            let weights =
                [area(b, c, point), area(c, a, point), area(a, b, point)].map(|part| (part / area(a, b, c)) as f32);
            if !weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                continue;
            }
            let mix = |value: &dyn Fn(&Vertex) -> f32| (0..3).map(|n| weights[n] * value(&corners[n])).sum::<f32>();
            let texel = |along: f32, length: usize| ((along * length as f32) as usize).min(length - 1);
            let source = (
                texel(mix(&|corner| corner.uv.x), texture.width()),
                texel(mix(&|corner| corner.uv.y), texture.height()),
            );
            let [red, green, blue, alpha] =
                [0, 1, 2, 3].map(|channel| mix(&|corner| corner.color[channel].into()).round() as u8);
            let colour = Color32::from_rgba_premultiplied(red, green, blue, alpha) * texture[source];
            image[(x, y)] = image[(x, y)].blend(colour).to_opaque();
        }
    }
}
