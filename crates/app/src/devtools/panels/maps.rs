//! The two tile maps, with the parts that are on screen outlined.

use egui::{Color32, ColorImage, Rect, RichText, Ui, vec2};
use fourshade_machine::{HEIGHT, WIDTH};
use fourshade_tiles::{Addressing, Cell, Tile};

use super::view::{
    Action, Palette, SCX, SCY, TileId, VRAM_BANK_SIZE, VRAM_START, View, Viewer, WX, WY, blank_image, draw_tile, flips,
    tile_image,
};
use super::widgets::{self, Cells, SKY, WARNING, dim};

const MAP_ADDRESSES: [usize; 2] = [0x9800, 0x9C00];
const MAP_SIDE: usize = 32;
const MAP_CELLS: usize = MAP_SIDE * MAP_SIDE;
const MAP_PIXELS: usize = 256;
const SCREEN_COLOUR: Color32 = Color32::from_rgb(0xFF, 0x5C, 0x8A);
/// WX is the window's left edge plus this.
const WX_OFFSET: usize = 7;

#[derive(Default)]
pub(super) struct Maps {
    map: usize,
    selected: usize,
    /// `None` follows LCDC.
    addressing: Option<Addressing>,
    grid: bool,
}

/// Left, top, width and height in a map's pixels.
type Area = [usize; 4];

impl Viewer for Maps {
    fn show(&mut self, ui: &mut Ui, view: &mut View) {
        ui.horizontal(|ui| {
            for (map, address) in MAP_ADDRESSES.iter().enumerate() {
                ui.selectable_value(&mut self.map, map, format!("${address:04X}: {}", role(view, map)));
            }
            ui.separator();
            ui.label(dim("Tiles"));
            ui.selectable_value(&mut self.addressing, None, "Auto").on_hover_text("As LCDC bit 4 says");
            ui.selectable_value(&mut self.addressing, Some(Addressing::Unsigned), "$8000");
            ui.selectable_value(&mut self.addressing, Some(Addressing::Signed), "$8800");
        });
        let mut hovered = None;
        ui.horizontal_top(|ui| {
            hovered = self.show_map(ui, view);
            ui.vertical(|ui| self.show_legend(ui, view));
        });
        widgets::card(ui, |ui| self.show_cell(ui, view, hovered.unwrap_or(self.selected)));
    }

    fn pixels(&self, view: &View) -> Option<ColorImage> {
        Some(self.draw(view, self.map))
    }
}

impl Maps {
    pub(super) fn select(&mut self, address: u16) {
        let place = usize::from(address) % (2 * MAP_CELLS);
        (self.map, self.selected) = (place / MAP_CELLS, place % MAP_CELLS);
    }

    /// The tile number and attributes at `place`, and what they mean.
    fn read(&self, view: &View, map: usize, place: usize) -> (u8, u8, Cell) {
        let offset = MAP_ADDRESSES[map] - VRAM_START + place;
        let number = view.console.vram[offset];
        let attributes = if view.console.is_colour_mode { view.console.vram[VRAM_BANK_SIZE + offset] } else { 0 };
        (number, attributes, Cell::game_boy(number, attributes, self.addressing.unwrap_or(view.addressing())))
    }

    fn draw(&self, view: &View, map: usize) -> ColorImage {
        let palettes: [_; 8] = std::array::from_fn(|number| view.colours(Palette::Background(number as u8)));
        let mut image = blank_image(MAP_SIDE, MAP_SIDE);
        for place in 0..MAP_CELLS {
            let (.., cell) = self.read(view, map, place);
            let colours = &palettes[usize::from(cell.palette)];
            draw_tile(&mut image, place % MAP_SIDE, place / MAP_SIDE, &tile_of(view, cell), colours);
        }
        image
    }

    /// Gives the cell under the pointer.
    fn show_map(&mut self, ui: &mut Ui, view: &View) -> Option<usize> {
        const SCALE: f32 = 2.0;
        let response = widgets::picture(ui, "map", self.draw(view, self.map), SCALE);
        let cells = Cells { rect: response.rect, columns: MAP_SIDE, rows: MAP_SIDE };
        let painter = ui.painter_at(response.rect);
        if self.grid {
            cells.draw_lines(&painter);
        }
        let outline = |[left, top, width, height]: Area, shift: [f32; 2], colour| {
            let corner = vec2(left as f32, top as f32) - egui::Vec2::from(shift) * MAP_PIXELS as f32;
            let rect =
                Rect::from_min_size(response.rect.min + corner * SCALE, vec2(width as f32, height as f32) * SCALE);
            widgets::outline(&painter, rect.shrink(3.0), colour);
        };
        if self.map == background_map(view) {
            let screen = [view.console.byte(SCX).into(), view.console.byte(SCY).into(), WIDTH, HEIGHT];
            // The map wraps, so what passes one edge is drawn again a whole map further back.
            for shift in [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0], [1.0, 1.0]] {
                outline(screen, shift, SCREEN_COLOUR);
            }
        }
        if let Some(window) = window_area(view).filter(|_| self.map == window_map(view)) {
            outline(window, [0.0, 0.0], SKY);
        }
        widgets::outline(ui.painter(), cells.cell(self.selected), WARNING);
        let hovered = cells.at(response.hover_pos())?;
        widgets::outline(ui.painter(), cells.cell(hovered), Color32::WHITE);
        if response.clicked() {
            self.selected = hovered;
        }
        Some(hovered)
    }

    fn show_legend(&mut self, ui: &mut Ui, view: &View) {
        let register = |name, address| widgets::mono(format!("{name} {}", view.console.byte(address)));
        ui.label(RichText::new("Screen").color(SCREEN_COLOUR));
        ui.label(register("SCX", SCX));
        ui.label(register("SCY", SCY));
        ui.add_space(8.0);
        ui.label(RichText::new("Window").color(SKY));
        ui.label(register("WX", WX));
        ui.label(register("WY", WY));
        if window_area(view).is_none() {
            ui.label(dim("not shown"));
        }
        ui.add_space(8.0);
        ui.checkbox(&mut self.grid, "Grid");
        ui.add_space(8.0);
        let other = 1 - self.map;
        widgets::section(ui, &format!("${:04X}", MAP_ADDRESSES[other]));
        if widgets::picture(ui, "other map", self.draw(view, other), 1.0 / 3.0).clicked() {
            self.map = other;
        }
    }

    fn show_cell(&self, ui: &mut Ui, view: &mut View, place: usize) {
        let (number, attributes, cell) = self.read(view, self.map, place);
        let (id, palette) = (TileId { bank: cell.bank, slot: cell.tile }, Palette::Background(cell.palette));
        ui.horizontal_top(|ui| {
            let preview = widgets::picture(ui, "cell", tile_image(&tile_of(view, cell), &view.colours(palette)), 9.0);
            if preview.on_hover_text("Show in Tiles").clicked() {
                view.actions.push(Action::ShowTile(id, palette));
            }
            ui.add_space(8.0);
            let position = [
                ("Cell", format!("column {:<2} row {:<2}", place % MAP_SIDE, place / MAP_SIDE)),
                ("Address", format!("${:04X}", MAP_ADDRESSES[self.map] + place)),
                ("Tile number", format!("${number:02X} ({number})")),
                ("Tile address", format!("{}:{:04X}", id.bank, id.address())),
            ];
            widgets::facts(ui, "cell", &position);
            if view.console.is_colour_mode {
                ui.add_space(8.0);
                let meaning = [
                    ("Attributes", format!("${attributes:02X}")),
                    ("Palette, bank", format!("{}, {}", cell.palette, cell.bank)),
                    ("Flip", flips(cell.flip_x, cell.flip_y).into()),
                    ("Priority", if attributes & 0x80 != 0 { "over objects" } else { "normal" }.into()),
                ];
                widgets::facts(ui, "attributes", &meaning);
            }
        });
        widgets::hint(ui, "A map is 32×32 tile numbers. The screen shows part of one, and wraps round at its edges.");
    }
}

fn tile_of(view: &View, cell: Cell) -> Tile {
    view.tile(TileId { bank: cell.bank, slot: cell.tile }).flipped(cell.flip_x, cell.flip_y)
}

fn background_map(view: &View) -> usize {
    view.lcdc_bit(3).into()
}

fn window_map(view: &View) -> usize {
    view.lcdc_bit(6).into()
}

/// The window always starts at its map's corner, and runs to the screen's right and bottom edges.
fn window_area(view: &View) -> Option<Area> {
    let (wx, wy) = (usize::from(view.console.byte(WX)), usize::from(view.console.byte(WY)));
    let (width, height) = ((WIDTH + WX_OFFSET).saturating_sub(wx).min(WIDTH), HEIGHT.saturating_sub(wy));
    (view.lcdc_bit(5) && width > 0 && height > 0).then_some([WX_OFFSET.saturating_sub(wx), 0, width, height])
}

fn role(view: &View, map: usize) -> &'static str {
    match (map == background_map(view), map == window_map(view) && view.lcdc_bit(5)) {
        (true, true) => "background, window",
        (true, false) => "background",
        (false, true) => "window",
        (false, false) => "not in use",
    }
}
