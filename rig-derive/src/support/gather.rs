//! `collect` for tokens, in a form that is quick to compile. See `model::light`.

use proc_macro2::TokenStream;
use rig_rep_core::model::light::Gather;

/// `collect`, into one stream.
pub trait GatherTokens: Iterator + Sized {
    /// The streams, one after another.
    fn collect_tokens(self) -> TokenStream
    where
        Self: Iterator<Item = TokenStream>,
    {
        TokenStream::from_iter(self.collect_vec())
    }

    /// What `convert` makes of each item, one after another.
    fn map_to_tokens(self, convert: impl FnMut(Self::Item) -> TokenStream) -> TokenStream {
        TokenStream::from_iter(self.map_to_vec(convert))
    }
}

impl<I: Iterator> GatherTokens for I {}
