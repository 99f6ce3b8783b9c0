//! A sequence that needs no allocator.

use super::{End, Keeping, Sequence, elements, taking_the_rest};
use crate::runtime::wire::context::{Cursor, Mode, Nesting, Out};
use crate::runtime::wire::error::{Fault, Names};
use crate::runtime::wire::layout::WireLayout;
use crate::runtime::wire::traits::Wire;
use crate::shared::framing::Extent;
use core::iter::FusedIterator;
use core::{fmt, hash};

/// Elements that stay in the input, or in a slice of yours.
///
/// Reading validates the bytes once and keeps them. Iterating then decodes each element, and cannot fail. To
/// build one, use [`new`](Self::new). The two kinds are equal where their elements are.
///
/// Where `T` takes parameters, `A` is their type.
///
/// ```
/// use rig_rep::wire::{List, Wire, WireError};
///
/// /// The cipher suites that a TLS client offers.
/// #[derive(Wire, Debug, PartialEq)]
/// #[rep(endian = big)]
/// struct Suites<'a>(#[rep(bytes = prefix(u16))] List<'a, u16>);
///
/// let bytes = [0, 4, 0x13, 0x01, 0x13, 0x02];
/// let suites = Suites(List::new(&[0x1301, 0x1302]));
/// assert_eq!(suites.to_wire()?, bytes);
/// assert_eq!(Suites::from_wire(&bytes)?, suites);
/// # Ok::<(), WireError>(())
/// ```
pub struct List<'a, T, A = ()>(Held<'a, T, A>);

/// The elements of a [`List`], by value. Those of a slice are cloned.
///
/// ```
/// use rig_rep::wire::{List, ListIter};
///
/// let mut elements: ListIter<u8> = List::new(&[7, 8]).into_iter();
/// assert_eq!(elements.next(), Some(7));
/// assert_eq!(elements.next(), Some(8));
/// assert_eq!(elements.next(), None);
/// ```
pub struct ListIter<'a, T, A = ()>(Held<'a, T, A>);

/// Where the elements of a list are.
enum Held<'a, T, A> {
    /// In the user's slice.
    Slice(&'a [T]),
    /// In the input, where they were validated in this way.
    Bytes { bytes: &'a [u8], reading: Reading<A> },
}

/// How the bytes of a list were read.
#[derive(Clone, Copy)]
struct Reading<A> {
    is_big: bool,
    /// They lay inside at least so many recursive fields. As bytes, it leaves room for the tag of `Held`.
    depth: [u8; 2],
    args: A,
}

impl<A> Reading<A> {
    #[inline(always)]
    const fn depth(&self) -> u32 {
        u16::from_ne_bytes(self.depth) as u32
    }
}

/// An element, without a need for `Clone`.
enum Element<'a, T> {
    Borrowed(&'a T),
    Decoded(T),
}

impl<T> Element<'_, T> {
    #[inline(always)]
    const fn get(&self) -> &T {
        match self {
            Self::Borrowed(element) => element,
            Self::Decoded(element) => element,
        }
    }
}

impl<'a, T: Wire<'a, Args = A>, A: Copy> Held<'a, T, A> {
    /// Takes the first element off bytes that were validated.
    #[inline(always)]
    fn decode(bytes: &mut &'a [u8], reading: Reading<A>) -> Option<T> {
        // An element of fixed size tests the length itself.
        if const { elements::stride::<T>().is_none() } && bytes.is_empty() {
            return None;
        }

        let cursor = &mut Cursor::trusting(bytes);
        cursor.window.nesting = Nesting::at(reading.depth());
        let element = if const { T::EXTENT.inherits } && reading.is_big {
            T::__take::<true, _>(cursor, reading.args)
        } else {
            T::__take::<false, _>(cursor, reading.args)
        };
        let element = element?;
        *bytes = cursor.rest();
        Some(element)
    }

    fn elements(mut self) -> impl Iterator<Item = Element<'a, T>> {
        core::iter::from_fn(move || match &mut self {
            Self::Slice(slice) => split_off_first(slice).map(Element::Borrowed),
            Self::Bytes { bytes, reading } => Self::decode(bytes, *reading).map(Element::Decoded),
        })
    }

    /// How many elements there are, if that is known without a walk.
    #[inline(always)]
    fn known_len(&self) -> Option<usize> {
        match self {
            Self::Slice(slice) => Some(slice.len()),
            Self::Bytes { bytes, .. } => bytes.len().checked_div(const { T::EXTENT.exact() }?),
        }
    }
}

#[inline(always)]
fn split_off_first<'a, T>(slice: &mut &'a [T]) -> Option<&'a T> {
    let (first, rest) = slice.split_first()?;
    *slice = rest;
    Some(first)
}

impl<'a, T, A> List<'a, T, A> {
    /// The list of these elements.
    pub const fn new(elements: &'a [T]) -> Self {
        Self(Held::Slice(elements))
    }

    /// Whether it has no elements.
    pub const fn is_empty(&self) -> bool {
        matches!(self.0, Held::Slice([]) | Held::Bytes { bytes: [], .. })
    }
}

impl<'a, T: Wire<'a, Args = A>, A: Copy> List<'a, T, A> {
    /// How many elements it has. If they were read and vary in size, this walks over them.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.known_len().unwrap_or_else(|| self.0.elements().count())
    }

    /// Lends each element in turn, without a need for `Clone`.
    #[cfg(any(feature = "defmt", feature = "serde"))]
    pub(crate) fn try_for_each<E>(&self, mut visit: impl FnMut(&T) -> Result<(), E>) -> Result<(), E> {
        self.0.elements().try_for_each(|element| visit(element.get()))
    }

    /// The bytes that it was read from, and whether they are big-endian.
    #[cfg(feature = "serde")]
    pub(crate) const fn source(&self) -> Option<(&'a [u8], bool)> {
        match self.0 {
            Held::Slice(_) => None,
            Held::Bytes { bytes, reading: Reading { is_big, .. } } => Some((bytes, is_big)),
        }
    }

    /// The elements.
    ///
    /// ```
    /// use rig_rep::wire::{Leb128, List, Wire, WireError};
    ///
    /// let list = List::<Leb128<u32>>::from_wire(&[0x02, 0x80, 0x01, 0x7f])?;
    /// let numbers: Vec<u32> = list.iter().map(Leb128::get).collect();
    /// assert_eq!(numbers, [2, 128, 127]);
    /// assert_eq!(list.len(), 3);
    /// # Ok::<(), WireError>(())
    /// ```
    #[inline]
    pub fn iter(&self) -> ListIter<'a, T, A>
    where
        T: Clone,
    {
        ListIter(self.0)
    }
}

taking_the_rest!([T: Wire<'a, Args = A>, A: Copy + PartialEq] List<'a, T, A>, "List", T, is_text: false);

impl<'a, T: Wire<'a, Args = A>, A: Copy + PartialEq> Sequence<'a> for List<'a, T, A> {
    const ELEMENT: Extent = T::EXTENT;

    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }

    #[inline(always)]
    fn take_until<const BIG: bool, M: Mode>(
        cursor: &mut Cursor<'a, M>,
        end: impl End<'a>,
        args: A,
    ) -> Option<Self> {
        // A list inside an element was validated with the outer one.
        let bytes = if !M::CHECKS && end.is_rest() {
            cursor.take(cursor.rest().len())?
        } else {
            elements::check::<T, BIG, M>(cursor, end, args)?
        };
        let depth = if const { T::EXTENT.bits.is_some() } { 0 } else { cursor.window.nesting.depth };
        let depth = u16::try_from(depth).unwrap_or(u16::MAX).to_ne_bytes();
        let reading = Reading { is_big: BIG, depth, args };
        Some(Self(Held::Bytes { bytes, reading }))
    }

    #[inline(always)]
    fn put_without<const BIG: bool, const REAL: bool>(
        &self,
        forbidden: &[u8],
        out: &mut Out<'_>,
        args: A,
        fault: &mut Fault,
    ) -> Option<()> {
        let (mut bytes, reading) = match self.0 {
            Held::Slice(slice) => {
                return elements::write::<T, BIG, REAL>(slice, Keeping::Nothing, forbidden, out, args, fault);
            }
            Held::Bytes { bytes, reading } => (bytes, reading),
        };

        // Lossy elements are written afresh, so that equal lists have equal bytes. So are those whose memory
        // must be counted, and those whose parameters may point to data: to compare that for each list would
        // be quadratic.
        let may_copy =
            const { T::EXTENT.is_canonical() && !T::EXTENT.allocates && size_of::<A>() < size_of::<usize>() };
        let keeps_order = const { !T::EXTENT.inherits } || reading.is_big == BIG;
        let is_within_depth = const { T::EXTENT.bits.is_some() } || out.nesting.depth <= reading.depth();
        if may_copy && keeps_order && is_within_depth && reading.args == args && forbidden.is_empty() {
            return out.extend::<REAL>(bytes, fault);
        }

        // Elements of one size take as many bytes in any order and under any parameters.
        if const { !REAL && T::EXTENT.exact().is_some() && !T::EXTENT.allocates } && out.next_note.is_none() {
            return out.extend::<REAL>(bytes, fault);
        }

        let keeping = Keeping::Nothing;
        let mut index = 0;
        while let Some(element) = Held::<T, A>::decode(&mut bytes, reading) {
            elements::write_one::<T, BIG, REAL>(index, &element, keeping, forbidden, out, args, fault)?;
            index += 1;
        }
        Some(())
    }
}

impl<'a, T: Wire<'a, Args = A> + Clone, A: Copy> Iterator for ListIter<'a, T, A> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        match &mut self.0 {
            Held::Slice(slice) => split_off_first(slice).cloned(),
            Held::Bytes { bytes, reading } => Held::decode(bytes, *reading),
        }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        match (self.0.known_len(), &self.0) {
            (None, Held::Bytes { bytes, .. }) => (bytes.len().min(1), Some(bytes.len())),
            (len, _) => (len.unwrap_or(0), len),
        }
    }
}

impl<'a, T: Wire<'a, Args = A> + Clone, A: Copy> FusedIterator for ListIter<'a, T, A> {}

impl<'a, T: Wire<'a, Args = A> + Clone, A: Copy> IntoIterator for List<'a, T, A> {
    type Item = T;
    type IntoIter = ListIter<'a, T, A>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T: Wire<'a, Args = A> + Clone, A: Copy> IntoIterator for &List<'a, T, A> {
    type Item = T;
    type IntoIter = ListIter<'a, T, A>;

    #[inline]
    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<'a, T, A> From<&'a [T]> for List<'a, T, A> {
    fn from(elements: &'a [T]) -> Self {
        Self::new(elements)
    }
}

impl<'a, T, A, const N: usize> From<&'a [T; N]> for List<'a, T, A> {
    fn from(elements: &'a [T; N]) -> Self {
        Self::new(elements)
    }
}

impl<T, A> Default for List<'_, T, A> {
    fn default() -> Self {
        Self::new(&[])
    }
}

// Derives would ask for each trait on `T`, which is only borrowed.
impl<T, A: Copy> Clone for Held<'_, T, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, A: Copy> Copy for Held<'_, T, A> {}

impl<T, A: Copy> Clone for List<'_, T, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T, A: Copy> Copy for List<'_, T, A> {}

impl<T, A: Copy> Clone for ListIter<'_, T, A> {
    fn clone(&self) -> Self {
        Self(self.0)
    }
}

impl<'a, T: Wire<'a, Args = A> + PartialEq, A: Copy> PartialEq for List<'a, T, A> {
    fn eq(&self, other: &Self) -> bool {
        let mut others = other.0.elements();
        for element in self.0.elements() {
            if !others.next().is_some_and(|other| element.get() == other.get()) {
                return false;
            }
        }
        others.next().is_none()
    }
}

impl<'a, T: Wire<'a, Args = A> + Eq, A: Copy> Eq for List<'a, T, A> {}

impl<'a, T: Wire<'a, Args = A> + hash::Hash, A: Copy> hash::Hash for List<'a, T, A> {
    fn hash<H: hash::Hasher>(&self, state: &mut H) {
        let mut count = 0;
        for element in self.0.elements() {
            element.get().hash(state);
            count += 1;
        }
        state.write_usize(count);
    }
}

impl<'a, T: Wire<'a, Args = A> + fmt::Debug, A: Copy> fmt::Debug for List<'a, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_list();
        for element in self.0.elements() {
            list.entry(element.get());
        }
        list.finish()
    }
}

impl<'a, T: Wire<'a, Args = A> + fmt::Debug, A: Copy> fmt::Debug for ListIter<'a, T, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ListIter").field(&List(self.0)).finish()
    }
}
