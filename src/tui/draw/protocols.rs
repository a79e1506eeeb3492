//! Pixels in the control codes of some terminals. The crate that writes them does not build for a browser.

use image::RgbImage;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::widgets::Widget;
use ratatui_image::errors::Errors;
use ratatui_image::protocol::Protocol;
use ratatui_image::protocol::iterm2::Iterm2;
use ratatui_image::protocol::kitty::Kitty;
use ratatui_image::protocol::sixel::Sixel;

pub struct Encoded(Protocol);

impl Encoded {
    fn of(protocol: Result<Protocol, Errors>) -> Result<Encoded, String> {
        protocol.map(Encoded).map_err(|error| error.to_string())
    }

    /// For tmux. Only this newer way keeps an image in its place when tmux moves the text.
    pub fn kitty(image: RgbImage, size: Size, id: u32) -> Result<Encoded, String> {
        Encoded::of(Kitty::new(image.into(), size, id, true, false).map(Protocol::Kitty))
    }

    pub fn iterm2(image: RgbImage, size: Size, is_in_tmux: bool) -> Result<Encoded, String> {
        Encoded::of(Iterm2::new(image.into(), size, is_in_tmux).map(Protocol::ITerm2))
    }

    pub fn sixel(image: RgbImage, size: Size, is_in_tmux: bool) -> Result<Encoded, String> {
        Encoded::of(Sixel::new(image.into(), size, is_in_tmux).map(Protocol::Sixel))
    }

    pub fn draw(&self, area: Rect, buffer: &mut Buffer) {
        ratatui_image::Image::new(&self.0).render(area, buffer);
    }
}
