//! The size of the window, which follows the picture and makes room for the menu and the tools.

use egui::{Vec2, vec2};
use fourshade_machine::{HEIGHT, WIDTH};
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::monitor::MonitorHandle;
use winit::window::Window;

/// The share of the monitor that a window may take, leaving room for its title bar and a panel.
const USABLE: Vec2 = vec2(1.0, 0.94);

pub(super) struct Geometry {
    scale: u32,
    /// The size of the screens, in the console's pixels.
    picture: Vec2,
    /// The least size, in points, that the menu or the tools need.
    least: Option<Vec2>,
    /// The size to return to when they close.
    playing_size: Option<PhysicalSize<u32>>,
}

impl Geometry {
    pub(super) const SMALLEST: LogicalSize<u32> = LogicalSize::new(WIDTH as u32, HEIGHT as u32);

    pub(super) fn new(scale: u32) -> Self {
        Self { scale, picture: vec2(WIDTH as f32, HEIGHT as f32), least: None, playing_size: None }
    }

    /// The size at the chosen scale. It is a whole multiple of the picture at any desktop scaling.
    pub(super) fn size_on(&self, monitor: Option<&MonitorHandle>, desktop_scale: f64) -> PhysicalSize<u32> {
        self.enlarged((f64::from(self.scale) * desktop_scale).round() as f32, monitor)
    }

    pub(super) fn set_scale(&mut self, window: &Window, scale: u32) {
        self.scale = scale;
        self.play_at(window, self.size_on(window.current_monitor().as_ref(), window.scale_factor()));
    }

    /// A border or a second console has come or gone. The pixels keep their size if they can.
    pub(super) fn set_picture(&mut self, window: &Window, picture: Vec2) {
        if picture == self.picture {
            return;
        }
        let monitor = window.current_monitor();
        let size = self.playing_size.unwrap_or(window.inner_size());
        let is_as_chosen = size == self.size_on(monitor.as_ref(), window.scale_factor());
        let factor = (as_vec(size) / self.picture).min_elem().floor();
        self.picture = picture;
        if is_as_chosen {
            self.set_scale(window, self.scale);
        } else {
            self.play_at(window, self.enlarged(factor, monitor.as_ref()));
        }
    }

    pub(super) fn require(&mut self, window: &Window, least: Option<Vec2>) {
        if std::mem::replace(&mut self.least, least) != least {
            let size = self.playing_size.unwrap_or(window.inner_size());
            self.play_at(window, size);
        }
    }

    fn enlarged(&self, factor: f32, monitor: Option<&MonitorHandle>) -> PhysicalSize<u32> {
        let fitting = (room_on(monitor) / self.picture).min_elem().floor();
        as_size(self.picture * factor.min(fitting).max(1.0))
    }

    fn play_at(&mut self, window: &Window, size: PhysicalSize<u32>) {
        if window.fullscreen().is_some() || window.is_maximized() {
            return;
        }
        let least = self.least.unwrap_or_default() * window.scale_factor() as f32;
        let grown = as_size(as_vec(size).max(least.min(room_on(window.current_monitor().as_ref()))));
        self.playing_size = (grown != size).then_some(size);
        if grown != window.inner_size() {
            // Where the size changes at once, no event follows.
            _ = window.request_inner_size(grown);
            window.request_redraw();
        }
    }
}

fn room_on(monitor: Option<&MonitorHandle>) -> Vec2 {
    let size = monitor.map(|monitor| as_vec(monitor.size()));
    size.filter(|size| size.min_elem() > 1.0).map_or(Vec2::INFINITY, |size| size * USABLE)
}

fn as_vec(size: PhysicalSize<u32>) -> Vec2 {
    vec2(size.width as f32, size.height as f32)
}

fn as_size(size: Vec2) -> PhysicalSize<u32> {
    PhysicalSize::new(size.x as u32, size.y as u32)
}
