//! What `derive(Thin)` refuses by itself. Each type is used, which must add no error.

use rig_rep::thin::Thin;
use std::borrow::Cow;
use std::cell::RefCell;
use std::fmt::Debug;
use std::pin::Pin;
use std::rc::{Rc, Weak};

#[derive(Thin)]
enum NoPointer { Nil, Int(i32) }

type Shared = Rc<u64>;

#[derive(Thin)]
struct Aliased<T>(Shared, T);

#[derive(Thin)]
enum Empty {}

#[derive(Thin)]
union Either { int: u32, float: f32 }

#[derive(Thin)]
struct Two { left: Box<u64>, right: Option<Rc<u64>> }

#[derive(Thin)]
enum Unsized<'a, T> {
    Text(&'a str),
    Slice(Option<Box<[T]>>),
    Object(Box<dyn Debug + Send>),
    InCell(Rc<RefCell<dyn Fn(T)>>),
}

#[derive(Thin)]
enum NearlyPointers<'a> {
    Raw(*const u64),
    Function(Option<fn(u8)>),
    Weak(Weak<u64>),
    Pinned(Pin<Box<u64>>),
    Borrowed(Cow<'a, u64>),
    Nested(Thin<Two>),
}

#[derive(Thin)]
enum Inside {
    Tuple((u8, Box<u64>)),
    Twice(Option<Option<Box<u64>>>),
    Failed(Result<u8, &'static u64>),
    Array([Rc<u64>; 1]),
}

#[derive(Thin)]
enum Wide { Text(String), List(Option<Vec<u8>>), Index(usize), Boxed(Box<u64>) }

#[derive(Thin)]
#[repr(packed)]
struct Unaligned(u8, Box<u64>);

#[derive(Thin)]
#[rep(target = u64, inline, address_bits = "48")]
enum Attributes {
    #[rep(tag = 1)]
    Boxed(#[rep(inline)] Box<u64>),
    Int(#[rep(address_bits = 48)] u8, #[rep(inline, opaque)] u8),
}

#[derive(Thin)]
enum Parameter<T> { Boxed(Box<u64>), Other(#[rep(inline)] T) }

#[derive(rig_rep::Rep)]
#[rep(address_bits = 48)]
struct WrongDerive(u8);

macro_rules! many {
    ($($variant:ident)*) => {
        #[derive(Thin)]
        enum Many { Boxed(Box<u64>), $($variant),* }
    };
}
many! {
    Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Ba Bb Bc Bd Be Bf Bg Bh Bi Bj Bk Bl Bm Bn Bo Bp
    Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp
    Ea Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj Fk Fl Fm Fn Fo Fp
    Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp
    Ia Ib Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk Jl Jm Jn Jo Jp
    Ka Kb Kc Kd Ke Kf Kg Kh Ki Kj Kk Kl Km Kn Ko Kp La Lb Lc Ld Le Lf Lg Lh Li Lj Lk Ll Lm Ln Lo Lp
    Ma Mb Mc Md Me Mf Mg Mh Mi Mj Mk Ml Mm Mn Mo Mp Na Nb Nc Nd Ne Nf Ng Nh Ni Nj Nk Nl Nm Nn No Np
    Oa Ob Oc Od Oe Of Og Oh Oi Oj Ok Ol Om On Oo Op Pa Pb Pc Pd Pe Pf Pg Ph Pi Pj Pk Pl Pm Pn Po Pp
}

fn uses(two: Thin<Two>, mut none: Thin<NoPointer>, _: EitherRef<'_>, _: AliasedMut<'_, u8>, _: Thin<Empty>) {
    let TwoRef { left, .. } = two.get();
    if let (NoPointerRef::Int(int), NoPointerMut::Nil) = (none.get(), none.get_mut()) {
        none.update(|none| *none = NoPointer::Int(int + *left as i32));
    }
    let _ = (two.peek().right.is_some(), Thin::new(Many::Aa).into_inner());
}

fn main() {}
