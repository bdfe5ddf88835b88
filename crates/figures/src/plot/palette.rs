//! The colours of both themes. They follow Okabe and Ito's hues, which colour-blind readers can tell apart,
//! and differ in lightness where the hues alone would not do.

use plotters::style::RGBColor;

use crate::Ink;

#[derive(Debug, PartialEq)]
pub struct Palette {
    pub paper: RGBColor,
    pub grid: RGBColor,
    pub muted: RGBColor,
    /// Served, waiting, lost, theory, simulated, reference, strong, backdrop.
    ideas: [RGBColor; 8],
    nth: [RGBColor; 8],
    pins: [RGBColor; 4],
}

const fn rgb(hex: u32) -> RGBColor {
    RGBColor((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

impl Palette {
    pub const LIGHT: Self = Self {
        paper: rgb(0xffffff),
        grid: rgb(0xe6e9ee),
        muted: rgb(0x556070),
        ideas: [
            rgb(0x1373b8),
            rgb(0xdd9200),
            rgb(0xc23b52),
            rgb(0x1c4f8f),
            rgb(0x00825f),
            rgb(0x7d8896),
            rgb(0x18202b),
            rgb(0xbfcad8),
        ],
        nth: [
            rgb(0x1373b8),
            rgb(0xd08000),
            rgb(0x005456),
            rgb(0xa4568a),
            rgb(0x5d4ac8),
            rgb(0x756718),
            rgb(0x18a0bc),
            rgb(0x893932),
        ],
        pins: [rgb(0x7a4fd0), rgb(0x0b7d8f), rgb(0x8c5a2b), rgb(0xc02f9c)],
    };

    pub const DARK: Self = Self {
        paper: rgb(0x181e27),
        grid: rgb(0x2a3340),
        muted: rgb(0xa3aebd),
        ideas: [
            rgb(0x56b4e9),
            rgb(0xf0b040),
            rgb(0xf2788c),
            rgb(0x8fc1ff),
            rgb(0x35c99b),
            rgb(0x7f8b9b),
            rgb(0xeef2f7),
            rgb(0x4f5d71),
        ],
        nth: [
            rgb(0x56b4e9),
            rgb(0xd99654),
            rgb(0x3de689),
            rgb(0xe168ac),
            rgb(0x9f8aff),
            rgb(0xdad457),
            rgb(0x9cdacb),
            rgb(0xc59a90),
        ],
        pins: [rgb(0xb79cff), rgb(0x55d0e0), rgb(0xd9ab7a), rgb(0xf58ad9)],
    };

    pub fn colour(&self, ink: Ink) -> RGBColor {
        match ink {
            Ink::Served => self.ideas[0],
            Ink::Waiting => self.ideas[1],
            Ink::Lost => self.ideas[2],
            Ink::Theory => self.ideas[3],
            Ink::Simulated => self.ideas[4],
            Ink::Reference => self.ideas[5],
            Ink::Strong => self.ideas[6],
            Ink::Backdrop => self.ideas[7],
            Ink::Nth(nth) => self.nth[nth % self.nth.len()],
            Ink::Pin(nth) => self.pins[nth % self.pins.len()],
        }
    }

    /// An ink's colour for lettering, which needs more contrast than a bar does.
    pub fn lettering(&self, ink: Ink) -> RGBColor {
        match ink {
            Ink::Reference | Ink::Backdrop => self.muted,
            Ink::Waiting => blend(self.colour(ink), self.colour(Ink::Strong), 0.3),
            Ink::Nth(nth) if [1, 6].contains(&(nth % self.nth.len())) => {
                blend(self.colour(ink), self.colour(Ink::Strong), 0.3)
            }
            _ => self.colour(ink),
        }
    }

    /// The colour of a heat map's cell, for `level` from 0 to 1.
    pub fn heat(&self, level: f64) -> RGBColor {
        let (served, strong) = (self.colour(Ink::Served), self.colour(Ink::Strong));
        if level < 0.8 { blend(self.paper, served, level / 0.8) } else { blend(served, strong, (level - 0.8) * 2.0) }
    }

    /// Every ink as a CSS variable, so that the page's diagrams share the plots' colours.
    pub fn css_variables(&self) -> String {
        let ideas = [
            Ink::Served,
            Ink::Waiting,
            Ink::Lost,
            Ink::Theory,
            Ink::Simulated,
            Ink::Reference,
            Ink::Strong,
            Ink::Backdrop,
        ];
        let inks = ideas.into_iter().chain((0..self.nth.len()).map(Ink::Nth)).chain((0..self.pins.len()).map(Ink::Pin));
        inks.map(|ink| format!("{}:{};", variable(ink), hex(self.colour(ink)))).collect()
    }
}

impl Ink {
    /// The ink as a CSS colour.
    pub fn css(self) -> String {
        format!("var({})", variable(self))
    }
}

fn variable(ink: Ink) -> String {
    match ink {
        Ink::Nth(nth) => format!("--nth-{}", nth % Palette::LIGHT.nth.len()),
        Ink::Pin(nth) => format!("--pin-{}", nth % Palette::LIGHT.pins.len()),
        idea => format!("--{idea:?}").to_ascii_lowercase(),
    }
}

pub fn hex(RGBColor(red, green, blue): RGBColor) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn blend(from: RGBColor, to: RGBColor, share: f64) -> RGBColor {
    let mix = |from: u8, to: u8| (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as u8;
    RGBColor(mix(from.0, to.0), mix(from.1, to.1), mix(from.2, to.2))
}
