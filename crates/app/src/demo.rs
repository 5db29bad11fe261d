//! The cartridge that runs when no game is given. Its source is in `assets/demo`.

pub(crate) const NAME: &str = "Demo";
pub(crate) const ROM: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/demo.gbc"));
/// Its labels, for the debugger.
pub(crate) const SYMBOLS: &str = include_str!(concat!(env!("OUT_DIR"), "/demo.sym"));

#[cfg(test)]
mod tests {
    use fourshade_machine::{Button, Buttons, GameBoy, Model, Options, WIDTH, cartridge::Cartridge};

    fn started(model: Model) -> GameBoy {
        let mut console =
            GameBoy::new(Cartridge::new(super::ROM.to_vec(), None).unwrap(), Options::new(model)).unwrap();
        run(&mut console, 30);
        console
    }

    fn run(console: &mut GameBoy, frames: usize) -> Vec<u16> {
        (0..frames).for_each(|_| console.run_frame());
        console.picture().pixels.to_vec()
    }

    #[test]
    fn each_button_lights_its_own_place() {
        let places = [(30, 125), (17, 125), (21, 121), (21, 134), (134, 123), (114, 131), (63, 125), (87, 125)];
        for model in [Model::Dmg, Model::Cgb] {
            let mut console = started(model);
            let idle = run(&mut console, 1);
            for (button, place) in Button::ALL.into_iter().zip(places) {
                console.set_buttons(Buttons::NONE.with(button));
                let picture = run(&mut console, 3);
                let lit: Vec<_> =
                    places.into_iter().filter(|(x, y)| picture[y * WIDTH + x] != idle[y * WIDTH + x]).collect();
                assert_eq!(lit, [place], "{button:?} on {model:?}");
            }
        }
    }

    #[test]
    fn the_forest_and_the_bank_scroll_at_their_own_speeds() {
        let mut console = started(Model::Cgb);
        let (before, after) = (run(&mut console, 1), run(&mut console, 6));
        for (line, distance) in [(72, 3), (93, 6)] {
            assert_eq!(before[line * WIDTH + distance..][..100], after[line * WIDTH..][..100]);
            assert_ne!(before[line * WIDTH..][..100], after[line * WIDTH..][..100]);
        }
    }

    #[test]
    fn the_tune_sounds_without_clipping() {
        let (mut console, mut samples) = (started(Model::Cgb), Vec::new());
        console.take_samples(&mut samples);
        samples.clear();
        run(&mut console, 20);
        console.take_samples(&mut samples);
        let peak = samples.iter().flatten().map(|sample| sample.unsigned_abs()).max().unwrap();
        assert!((1000..30_000).contains(&peak), "{peak}");
    }
}
