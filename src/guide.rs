//! The manual, which starts with the [`tutorial`].
//!
//! The links between its pages work only where the pages are read as files, in `docs/`.

/// Makes a module of each page, so that rustdoc shows the page and tests its snippets.
macro_rules! pages {
    ($($page:ident)*) => {
        $(
            #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
            pub mod $page {}
        )*
    };
}

pages!(tutorial recipes attributes registers ordered packed seeing derivations);
pages!(format errors performance comparison paper architecture);

// This page is always shown, but its snippets compile only with the feature.
#[cfg(any(feature = "file", not(doctest)))]
pages!(collections);

#[cfg(feature = "wire")]
pages!(wire wire_reference wire_files wire_recursion wire_explain);

// The snippets of these need other crates, so `tests/interop` runs them.
#[cfg(all(feature = "wire", not(doctest)))]
pages!(wire_streams wire_derives);

#[cfg(feature = "bit_stream")]
pages!(wire_bits);

#[cfg(feature = "thin")]
pages!(thin);

#[doc = include_str!("../CHANGELOG.md")]
pub mod changelog {}

#[cfg(all(doctest, feature = "wire"))]
#[doc = include_str!("../README.md")]
mod readme {}
