//! The manual. Links between its pages work where they are read as files, in `docs/`.

macro_rules! pages {
    ($($page:ident)*) => {$(
        #[doc = include_str!(concat!("../docs/", stringify!($page), ".md"))]
        pub mod $page {}
    )*};
}
pages!(tutorial recipes attributes registers ordered packed seeing derivations format errors performance comparison paper architecture);

#[doc = include_str!("../CHANGELOG.md")]
pub mod changelog {}

#[cfg(any(feature = "file", not(doctest)))]
pages!(collections);

#[cfg(feature = "wire")]
pages!(wire wire_reference);

#[cfg(all(doctest, feature = "wire"))]
#[doc = include_str!("../README.md")]
mod readme {}
