use rig_rep::prelude::*;

#[derive(Rep)] struct Leaf(u8);
#[derive(Rep)] struct Named { a: u8, b: u16 }

#[derive(Rep)] #[rep(via = id_add)] struct IdAdd(u8);
#[derive(Rep)] #[rep(via = sum >> assoc_add)] enum AssocAdd { A, B(u8) }
#[derive(Rep)] #[rep(via = comm_add)] enum CommAdd { A, B(u8) }
#[derive(Rep)] #[rep(via = prod >> id_mul)] struct IdMul(u8, ());
#[derive(Rep)] #[rep(via = prod >> sym(assoc_mul))] struct AssocMul(u8, u16);
#[derive(Rep)] #[rep(via = comm_mul)] struct CommMul(u8, u16);
#[derive(Rep)] #[rep(via = prod >> absorb)] struct Absorb(u8, u16);
#[derive(Rep)] #[rep(via = prod >> bool_sum * refl >> distr)] struct Distr(bool, i32);
#[derive(Rep)] #[rep(via = sum)] struct NoSum(u8, u16);
#[derive(Rep)] #[rep(via = prod)] struct NoProd(Option<u8>);
#[derive(Rep)] #[rep(via = sym(sum(3)))] struct Arity(u8);
#[derive(Rep)] #[rep(via = Prod(refl, bool_sum))] struct Inside(bool, u8);
#[derive(Rep)] #[rep(via = refl + refl)] enum Binary { A, B }
#[derive(Rep)] #[rep(via = Prod(refl))] struct TooFew(u8, u8);
#[derive(Rep)] #[rep(via = each(refl))] struct NoArray(u8);
#[derive(Rep)] #[rep(via = unroll)] struct NoLength<const N: usize>([u8; N]);
#[derive(Rep)] #[rep(via = absurd(u8))] struct Absurd(u8);
#[derive(Rep)] #[rep(via = point(u8))] struct Point(u8);
#[derive(Rep)] #[rep(via = point(0))] struct IntoZero;
#[derive(Rep)] #[rep(via = pad_left(Leaf))] struct OpaquePadding(u8);
#[derive(Rep)] #[rep(via = sym(pad_left(u8)))] struct SymOfEmbedding(u8, u8);
#[derive(Rep)] #[rep(via = sym(compact))] struct SymOfProgram(u8);
#[derive(Rep)] #[rep(via = sym(absorb))] enum SymOfAbsorb {}
#[derive(Rep)] #[rep(via = widen(i8))] struct Narrower(u8);
#[derive(Rep)] #[rep(via = prod >> regroup(A * B => A * A))] struct Regroup(u8, u8);
#[derive(Rep)] #[rep(via = retag(1))] enum Retag { A, B, C }
#[derive(Rep)] #[rep(via = sum)] enum Chosen { A = 1, B }
#[derive(Rep)] #[rep(via = compact)] struct OwnEndian(#[rep(endian = big)] u16);
#[derive(Rep)] #[rep(target = u16 * u8, via = prod)] struct EndsElsewhere(u8, u16);

#[derive(Rep)] #[rep(via = auto)] struct NoTarget(u8);
#[derive(Rep)] #[rep(target = Sum(1, 1))] enum TooManyValues { A, B, C }
#[derive(Rep)] #[rep(target = Prod(u64, u64))] struct NoPlace { count: u8, ratio: f32 }
#[derive(Rep)] #[rep(target = Sum(u8, u64))] enum NoVariant { A(u8), B(char) }
#[derive(Rep)] #[rep(target = Named)] struct Namesake { a: u16, b: u8 }
#[derive(Rep)] #[rep(target = Prod(u8, Leaf))] struct Unfilled(u8);
#[derive(Rep)] #[rep(target = Fin(14348907) + 1)] struct NotANumber([Option<bool>; 15]);

#[derive(Rep)] #[rep(via = prod comm_mul)] struct NoArrow(u8, u8);
#[derive(Rep)] #[rep(via = prod >>)] struct Dangling(u8, u8);
#[derive(Rep)] #[rep(via = sym)] struct NoArgument(u8);
#[derive(Rep)] #[rep(via = distr(u8))] struct Argument(u8);
#[derive(Rep)] #[rep(via = Leaf)] struct TermAsStep(u8);
#[derive(Rep)] #[rep(via = "compact")] struct Quoted(u8);
#[derive(Rep)] #[rep(target = Product(u8, u8))] struct NoTerm(u8, u8);
#[derive(Rep)] #[rep(target = usize)] struct Machine(u8);

#[derive(Rep)] #[rep(target = Named)] struct Guessed { baud: u8 }
#[derive(Rep)] #[rep(target = i16)] struct TwoReadings(i8);

fn main() {}
