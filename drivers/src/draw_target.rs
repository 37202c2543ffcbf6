//! The `DrawTarget` implementation that all drivers share.

/// Makes a driver a `DrawTarget` over its field `buffer`.
macro_rules! draws_into_buffer {
    ($driver:ident) => {
        impl<L: $crate::transport::link::Link> embedded_graphics::geometry::OriginDimensions
            for $driver<L>
        {
            fn size(&self) -> embedded_graphics::geometry::Size {
                self.buffer.size()
            }
        }

        impl<L: $crate::transport::link::Link> embedded_graphics::draw_target::DrawTarget
            for $driver<L>
        {
            type Color = embedded_graphics::pixelcolor::BinaryColor;
            type Error = std::convert::Infallible;

            fn draw_iter<I>(&mut self, pixels: I) -> Result<(), Self::Error>
            where
                I: IntoIterator<Item = embedded_graphics::Pixel<Self::Color>>,
            {
                self.buffer.draw_iter(pixels)
            }

            fn fill_contiguous<I>(
                &mut self,
                area: &embedded_graphics::primitives::Rectangle,
                colors: I,
            ) -> Result<(), Self::Error>
            where
                I: IntoIterator<Item = Self::Color>,
            {
                self.buffer.fill_contiguous(area, colors)
            }
        }
    };
}
