//! How plain values are stored: numbers little-endian, rows of numbers as one block.

use crate::{Archive, Persist};

impl Persist for u8 {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        archive.bytes(std::slice::from_mut(self));
    }

    #[inline]
    fn persist_slice(items: &mut [u8], archive: &mut impl Archive) {
        archive.bytes(items);
    }
}

macro_rules! persist_numbers {
    ($($type:ty),*) => {$(
        impl Persist for $type {
            #[inline]
            fn persist(&mut self, archive: &mut impl Archive) {
                let mut bytes = self.to_le_bytes();
                archive.bytes(&mut bytes);
                *self = <$type>::from_le_bytes(bytes);
            }

            fn persist_slice(items: &mut [$type], archive: &mut impl Archive) {
                // Turning each number to little-endian and back is no work on a little-endian host.
                let swap = |items: &mut [$type]| items.iter_mut().for_each(|item| *item = item.to_le());
                swap(items);
                archive.bytes(bytemuck::cast_slice_mut(items));
                swap(items);
            }
        }
    )*};
}

persist_numbers!(i8, u16, i16, u32, i32, u64, i64);

impl Persist for bool {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        let mut byte = u8::from(*self);
        byte.persist(archive);
        archive.require(byte <= 1);
        *self = byte != 0;
    }
}

impl<T: Persist> Persist for [T] {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        T::persist_slice(self, archive);
    }
}

impl<T: Persist, const N: usize> Persist for [T; N] {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        T::persist_slice(self, archive);
    }
}

/// A state never resizes a vector: its length belongs to the hardware.
impl<T: Persist> Persist for Vec<T> {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        T::persist_slice(self, archive);
    }
}

impl<T: Persist + ?Sized> Persist for Box<T> {
    #[inline]
    fn persist(&mut self, archive: &mut impl Archive) {
        T::persist(self, archive);
    }
}

/// An absent value takes as much room as a present one, so that all snapshots of one machine line up.
impl<T: Persist + Default> Persist for Option<T> {
    fn persist(&mut self, archive: &mut impl Archive) {
        let mut present = self.is_some();
        let mut value = self.take().unwrap_or_default();
        archive.field("present", &mut present);
        archive.field("value", &mut value);
        *self = present.then_some(value);
    }
}
