//! Presents the screens, with egui's shapes over them.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use egui::Rect;
use pixels::{Pixels, PixelsBuilder, SurfaceTexture, wgpu};
use winit::dpi::PhysicalSize;
use winit::window::Window;

use super::canvas;
use super::color::Colors;
use super::scaler::Scaler;
use crate::config::Filter;
use crate::emulation::Screen;

/// Every surface offers this format. Not being sRGB, it passes the palette's bytes on unchanged
/// and blends the way egui expects.
const SURFACE_FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

const DRIVER_ADVICE: &str = if cfg!(any(windows, target_os = "macos")) {
    "update the graphics driver"
} else {
    "install a Vulkan or OpenGL driver (on Debian and Ubuntu: libvulkan1 and mesa-vulkan-drivers, or libegl1 and \
     libgl1-mesa-dri)"
};

/// Everything in one redraw.
pub(crate) struct Scene<'a> {
    pub(crate) screens: &'a [Screen],
    /// Where each screen goes, in the display's pixels.
    pub(crate) places: &'a [Rect],
    pub(crate) colors: Colors,
    pub(crate) filter: Filter,
    pub(crate) shapes: Vec<egui::ClippedPrimitive>,
    pub(crate) textures: egui::TexturesDelta,
    pub(crate) pixels_per_point: f32,
}

pub(crate) struct Renderer {
    pixels: Pixels<'static>,
    size: PhysicalSize<u32>,
    /// Made anew when the filter or the canvas changes.
    scaler: Option<Scaler>,
    egui: egui_wgpu::Renderer,
}

impl Renderer {
    pub(crate) fn new(window: &Arc<Window>) -> Result<Self> {
        let size = window.inner_size();
        let size = PhysicalSize::new(size.width.max(1), size.height.max(1));
        let build = |backends| {
            PixelsBuilder::new(1, 1, SurfaceTexture::new(size.width, size.height, Arc::clone(window)))
                .wgpu_backend(backends)
                .texture_format(wgpu::TextureFormat::Rgba8Unorm)
                .surface_texture_format(SURFACE_FORMAT)
                .build()
        };
        // Loading OpenGL takes time and memory, so it is only tried when nothing newer works.
        let pixels = match wgpu::Backends::from_env() {
            Some(chosen) => build(chosen),
            None => build(wgpu::Backends::PRIMARY).or_else(|_| build(wgpu::Backends::GL)),
        };
        let pixels = pixels.map_err(|error| {
            log::info!("no renderer: {error:?}");
            anyhow!("no graphics adapter can draw the window: {DRIVER_ADVICE}")
        })?;
        log::info!("drawing with {:?}", pixels.adapter().get_info());
        // wgpu would panic, but a frame lost to a resize or a sleeping GPU should not end the game.
        pixels.device().on_uncaptured_error(Arc::new(|error| log::error!("graphics: {error}")));
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let egui = egui_wgpu::Renderer::new(pixels.device(), SURFACE_FORMAT, options);
        Ok(Self { pixels, size, scaler: None, egui })
    }

    pub(crate) fn largest_texture(&self) -> usize {
        self.pixels.device().limits().max_texture_dimension_2d as usize
    }

    pub(crate) fn draw(&mut self, size: PhysicalSize<u32>, scene: &Scene, before_present: impl FnOnce()) -> Result<()> {
        for (id, change) in &scene.textures.set {
            self.egui.update_texture(self.pixels.device(), self.pixels.queue(), *id, change);
        }
        let result = self.prepare(size, scene).and_then(|()| self.present(scene, before_present));
        for id in &scene.textures.free {
            self.egui.free_texture(id);
        }
        result
    }

    fn prepare(&mut self, size: PhysicalSize<u32>, scene: &Scene) -> Result<()> {
        if size != self.size {
            self.pixels.resize_surface(size.width, size.height)?;
            self.size = size;
        }
        let [width, height] = canvas::size(scene.screens).map(|side| side.max(1) as u32);
        if (width, height) != (self.pixels.texture().width(), self.pixels.texture().height()) {
            self.pixels.resize_buffer(width, height)?;
            self.scaler = None;
        }
        if self.scaler.as_ref().is_none_or(|scaler| scaler.filter() != scene.filter) {
            self.scaler = Some(Scaler::new(&self.pixels, scene.filter));
        }
        canvas::paint(scene.screens, &scene.colors, self.pixels.frame_mut());
        Ok(())
    }

    fn present(&mut self, scene: &Scene, before_present: impl FnOnce()) -> Result<()> {
        let surface =
            egui_wgpu::ScreenDescriptor { size_in_pixels: self.size.into(), pixels_per_point: scene.pixels_per_point };
        self.pixels.render_with(|encoder, target, gpu| {
            self.egui.update_buffers(&gpu.device, &gpu.queue, encoder, &scene.shapes, &surface);
            let cleared = wgpu::RenderPassColorAttachment {
                view: target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(wgpu::Color::BLACK), store: wgpu::StoreOp::Store },
            };
            let descriptor = wgpu::RenderPassDescriptor { color_attachments: &[Some(cleared)], ..Default::default() };
            let mut pass = encoder.begin_render_pass(&descriptor).forget_lifetime();
            if let Some(scaler) = &self.scaler {
                scaler.draw(&gpu.queue, &mut pass, scene.screens, scene.places);
            }
            self.egui.render(&mut pass, &scene.shapes, &surface);
            before_present();
            Ok(())
        })?;
        Ok(())
    }
}
