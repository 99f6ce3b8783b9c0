//! A layout as a coloured picture.

use super::grid::{Cell, Grid, Line, Mark, WORD};
use super::label::{Label, Measure, ends};
use crate::runtime::layout::{Content, Layout, Part, display};
use core::fmt::{self, Display, Write};

/// Lengths, in pixels.
const EDGE: usize = 16;
const HEADER: usize = 78;
const ROW: usize = 52;
const GAP: usize = 12;
const NOTE: usize = 18;

const TAG: &str = "#abffff";
const FLAG: &str = "#ffffab";
const FIELDS: [&str; 7] = ["#ffbcbc", "#bcf5bc", "#c8c8ff", "#ffd9a8", "#ffc4f5", "#b8dcff", "#e3eab0"];
/// How many names keep their colour.
const REMEMBERED: usize = 8 * FIELDS.len();

/// The width of so many characters, at a font size.
fn text_width(characters: usize, size: usize) -> usize {
    (characters * size * 61).div_ceil(100)
}

/// Text that XML reads as text.
struct Escaped<'a>(&'a dyn Display);

struct Escaper<'a>(&'a mut dyn Write);

impl Display for Escaped<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(Escaper(f), "{}", self.0)
    }
}

impl Write for Escaper<'_> {
    #[cfg_attr(debug_assertions, inline)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().try_for_each(|character| match character {
            '<' => self.0.write_str("&lt;"),
            '>' => self.0.write_str("&gt;"),
            '&' => self.0.write_str("&amp;"),
            // XML has no way to write these.
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => self.0.write_char('\u{fffd}'),
            _ => self.0.write_char(character),
        })
    }
}

struct Picture<'a> {
    grid: Grid<'a>,
    /// The width of a bit.
    scale: usize,
    /// Where the first bit of a line is.
    left: usize,
    /// How far the picture reaches so far.
    right: usize,
    bottom: usize,
    in_legend: bool,
    /// The names met so far, so that a field has one colour in every variant.
    names: [u64; REMEMBERED],
    named: usize,
    out: &'a mut dyn Write,
}

impl Layout {
    /// The layout as a standalone SVG document, with a row per variant.
    ///
    /// Tags are cyan, `bool`s yellow and padding grey. A field has one colour in every variant.
    ///
    /// ```
    /// use rig_rep::{int::u4, prelude::*};
    ///
    /// #[derive(Rep)]
    /// enum Note { Rest, Tone { pitch: u4, sharp: bool } }
    ///
    /// let picture = Note::LAYOUT.svg().to_string();
    /// assert!(picture.starts_with("<svg") && picture.contains("pitch"));
    /// ```
    pub fn svg(&self) -> impl Display {
        display::from_fn(move |f| {
            // Variants that are not wrapped show which of their fields line up.
            let wide = Grid::new(self, 128);
            let is_wide = self.bits <= 128 && self.variants().nth(1).is_some() && wide.is_legible();
            let grid = if is_wide { wide } else { Grid::new(self, WORD) };
            // The size comes first, so the picture is drawn once only to be measured.
            let (width, height) = Picture::draw(grid, &mut Measure::of(&""))?;
            writeln!(
                f,
                r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace" text-anchor="middle">"#
            )?;
            writeln!(f, "<title>{}: {}</title>", Escaped(&self.name), grid.caption())?;
            writeln!(f, r##"<rect width="{width}" height="{height}" rx="6" fill="#fff"/>"##)?;
            Picture::draw(grid, f)?;
            f.write_str("</svg>\n")
        })
    }
}

const START: &str = r#" text-anchor="start""#;
const FAINT: &str = r##" fill="#555""##;

impl<'a> Picture<'a> {
    /// Gives the width and the height.
    #[cfg_attr(debug_assertions, inline)]
    fn draw(grid: Grid<'a>, out: &'a mut dyn Write) -> Result<(usize, usize), fmt::Error> {
        let scale = match grid.columns {
            ..=8 => 56,
            9..=16 => 42,
            17..=WORD => 24,
            columns => (960 / columns).max(12),
        };
        let left = EDGE + text_width(grid.margin(), 13) + if grid.margin() > 0 { GAP } else { 0 };
        let right = left + grid.columns * scale;
        let names = [0; REMEMBERED];
        let mut picture =
            Self { grid, scale, left, right, bottom: HEADER, in_legend: false, names, named: 0, out };
        picture.header()?;
        let room = |bits| Self::room_across(bits * scale, 12).max((ROW - 2) * 100 / text_width(100, 10));
        grid.draw(&room, &mut |mark| match mark {
            Mark::Line(line) => picture.line(line),
            Mark::Cell(line, cell, text) => picture.cell(line, cell, text),
            Mark::Note(key, text) => picture.note(key, text),
        })?;
        Ok((picture.right + EDGE, picture.bottom + EDGE))
    }

    /// The characters that fit across so many pixels.
    fn room_across(width: usize, size: usize) -> usize {
        width.saturating_sub(4) * 100 / text_width(100, size)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn text(
        &mut self,
        (x, y): (usize, usize),
        size: usize,
        style: &dyn Display,
        text: &dyn Display,
    ) -> fmt::Result {
        writeln!(self.out, r#"<text x="{x}" y="{y}" font-size="{size}"{style}>{}</text>"#, Escaped(text))
    }

    /// Text that starts at a point, and that the picture grows to hold.
    #[cfg_attr(debug_assertions, inline)]
    fn caption(&mut self, at: (usize, usize), size: usize, style: &str, text: &dyn Display) -> fmt::Result {
        self.right = self.right.max(at.0 + text_width(Measure::of(text).width, size));
        self.text(at, size, &format_args!("{START}{style}"), text)
    }

    #[cfg_attr(debug_assertions, inline)]
    fn header(&mut self) -> fmt::Result {
        let grid = self.grid;
        self.caption((EDGE, EDGE + 13), 16, r#" font-weight="bold""#, &grid.layout.name)?;
        self.caption((EDGE, EDGE + 32), 12, FAINT, &grid.caption())?;
        for column in (0..grid.columns).filter(|column| grid.columns <= WORD || column % 8 == 0) {
            let x = self.left + column * self.scale + self.scale / 2;
            self.text((x, HEADER - 6), 10, &FAINT, &grid.number(column))?;
        }
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    fn line(&mut self, line: &Line) -> fmt::Result {
        let is_wrapped = self.grid.layout.bits > self.grid.columns;
        if core::mem::take(&mut self.in_legend) || (is_wrapped && line.start == 0 && self.bottom > HEADER) {
            self.bottom += GAP;
        }
        self.bottom += ROW;
        let middle = self.bottom - ROW / 2 + 4;
        if line.start == 0 && !line.variant.title.is_empty() {
            self.caption((EDGE, middle), 13, "", &line.variant.title)?;
        }
        if is_wrapped {
            let x = self.left + self.grid.columns * self.scale + 6;
            self.caption((x, middle), 10, FAINT, &self.grid.number(line.start))?;
        }
        Ok(())
    }

    #[cfg_attr(debug_assertions, inline)]
    fn colour(&mut self, part: Part) -> &'static str {
        match part.content() {
            Content::Padding => "#c9c9c9",
            Content::Ignored => "#ececec",
            Content::Tag(_) | Content::Constant(_) => TAG,
            _ if part.type_name() == Some("bool") => FLAG,
            _ => {
                let hash = Measure::of(&part.name()).hash;
                let seen = self.named.min(self.names.len());
                let index = self.names[..seen].iter().position(|name| *name == hash).unwrap_or_else(|| {
                    self.names[self.named % self.names.len()] = hash;
                    self.named += 1;
                    self.named - 1
                });
                FIELDS[index % FIELDS.len()]
            }
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn cell(&mut self, line: &Line, cell: &Cell, text: &dyn Display) -> fmt::Result {
        let part = cell.part;
        let scale = self.scale;
        let bottom = self.bottom;
        let x = self.left + cell.column * scale;
        let y = bottom - ROW;
        let width = cell.width * scale;
        let fill = self.colour(part);
        let title = Label { part, full: true };
        let bits = part.bits();
        let dashes = if line.bits > line.columns { r#" stroke-dasharray="5 4""# } else { "" };
        writeln!(
            self.out,
            r##"<rect x="{x}" y="{y}" width="{width}" height="{ROW}" fill="{fill}" stroke="#333"{dashes}><title>{}: bits {bits:?}</title></rect>"##,
            Escaped(&title)
        )?;
        let centre = x + width / 2;
        let middle = y + ROW / 2;
        let len = Measure::of(text).width;
        if let Some(digits) = cell.digits {
            let at = |bit| (x + width - bit * scale - scale / 2, middle + 4);
            return (0..cell.width)
                .rev()
                .try_for_each(|bit| self.text(at(bit), 12, &"", &(digits >> bit & 1)));
        }
        if len > Self::room_across(width, 12) {
            let turn = display::from_fn(|f| write!(f, r#" transform="rotate(-90 {centre} {middle})""#));
            return self.text((centre, middle + 2), 10, &turn, text);
        }
        let is_named = Measure::of(&part.name()).width > 0;
        let detail = display::from_fn(|f| match part.slice() {
            _ if line.bits > line.columns => write!(f, "{} bits in all", bits.len()),
            _ if part.is_spare() => title.fmt(f),
            _ if cell.before > 0 => f.write_str("continued"),
            // Under a key, this saves a look at the legend.
            Some(slice) if len == 1 => ends(slice).fmt(f),
            _ => f.write_str(part.type_name().filter(|_| is_named).unwrap_or("")),
        });
        let has_detail = (1..=Self::room_across(width, 10)).contains(&Measure::of(&detail).width);
        if len > 0 {
            self.text((centre, if has_detail { middle - 1 } else { middle + 4 }), 12, &"", text)?;
        }
        if has_detail {
            self.text((centre, middle + if len > 0 { 13 } else { 3 }), 10, &FAINT, &detail)
        } else {
            Ok(())
        }
    }

    #[cfg_attr(debug_assertions, inline)]
    fn note(&mut self, key: Option<char>, text: &dyn Display) -> fmt::Result {
        self.bottom += if core::mem::replace(&mut self.in_legend, true) { NOTE } else { NOTE + GAP / 2 };
        if let Some(key) = key {
            self.caption((self.left, self.bottom), 12, r#" font-weight="bold""#, &key)?;
        }
        self.caption((self.left + NOTE, self.bottom), 12, "", text)
    }
}
