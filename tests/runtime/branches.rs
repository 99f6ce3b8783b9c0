//! The code that avoids branches, and the code for long enums, against bits worked out by hand.

use rig_rep::int::{Multiple, i5, u2, u3, u4};
use rig_rep::prelude::*;

/// Declares an enum once for each setting of `branches`.
macro_rules! both {
    ($(#[$attribute:meta])* enum $name:ident $variants:tt $($rest:item)*) => {
        both!(@ avoid $(#[$attribute])* enum $name $variants $($rest)*);
        both!(@ keep $(#[$attribute])* enum $name $variants $($rest)*);
    };
    (@ $setting:ident $(#[$attribute:meta])* enum $name:ident $variants:tt $($rest:item)*) => {
        mod $setting {
            use super::*;

            #[derive(Rep, Clone, Copy, Debug, PartialEq)]
            #[rep(branches = $setting)]
            $(#[$attribute])*
            enum $name $variants
            $($rest)*
        }
    };
}

/// Every 16-bit word decodes as `expected` says, and encodes back.
fn holds_for_every_word<T: Bits<Word = u16> + Pack + Copy + PartialEq + std::fmt::Debug>(
    expected: fn(u16) -> Option<T>,
) {
    let mut previous = None;
    for word in 0..=u16::MAX {
        assert_eq!(T::from_bits(word).ok(), expected(word), "{word:#06x}");
        let Some(value) = expected(word) else { continue };
        assert_eq!(value.to_bits(), word);
        let fresh = value.pack();
        let mut packed = previous.replace(fresh).unwrap_or(fresh);
        packed.update(|old| *old = value);
        assert_eq!((packed, packed.unpack()), (fresh, value));
    }
}

fn signed(bits: u16) -> i5 {
    i5::new((bits as i8) << 3 >> 3)
}

mod small {
    use super::*;

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    struct Pair {
        on: bool,
        level: i5,
    }

    both! {
        #[rep(target = u16)]
        enum Small { Pair(#[rep(inline)] Pair), Wide(u8, u4), Narrow { low: u3 } }

        #[test]
        fn every_word() {
            holds_for_every_word(|word| match (word & 3, word >> 2) {
                (0, rest @ ..64) => Some(Small::Pair(Pair { on: rest & 1 == 1, level: signed(rest >> 1) })),
                (1, rest @ ..4096) => Some(Small::Wide(rest as u8, u4::new((rest >> 8) as u8))),
                (2, rest @ ..8) => Some(Small::Narrow { low: u3::new(rest as u8) }),
                _ => None,
            });
        }
    }
}

mod range {
    use super::*;

    both! {
        #[rep(target = u16, ordered)]
        enum Reading { Under, Level { high: i5, on: bool, low: u4 }, Over, Broken }

        #[test]
        fn every_word() {
            holds_for_every_word(|word| match (word >> 5, word & 31) {
                (0, 0) => Some(Reading::Under),
                (code @ 1..=1024, 0) => {
                    let fields = code - 1;
                    Some(Reading::Level {
                        high: signed(fields >> 5 ^ 16),
                        on: fields & 16 != 0,
                        low: u4::new(fields as u8 & 15),
                    })
                }
                (1025, 0) => Some(Reading::Over),
                (1026, 0) => Some(Reading::Broken),
                _ => None,
            });
        }
    }
}

mod forms {
    use super::*;

    both! {
            #[rep(target = u16)]
            enum Op {
                #[rep(pattern(0b000, a, b, 0b000000))] A0 { a: u4, b: u3 },
                #[rep(pattern(0b00000000, imm, 0b001))] I0 { imm: i5 },
                #[rep(pattern(0b001, a, b, 0b000000))] A1 { a: u4, b: u3 },
                #[rep(pattern(0b010, x, y, 0b000000))] A2 { x: u4, y: u3 },
                #[rep(pattern(0b10000000, imm, 0b001))] I1 { imm: i5 },
                #[rep(pattern(imm[4:3], 0b00000000, imm[2:0], 0b010))] Split { imm: i5 },
                #[rep(pattern(0b0000000000, to[3:1], 0b011))] Jump { to: Multiple<u4, 2> },
                #[rep(pattern(0xffff))] Halt,
                #[rep(pattern(0b011, a, b, 0b000000))] A3 { a: u4, b: u3 },
            }

            #[test]
            fn every_word() {
                holds_for_every_word(|word| {
                    let a = u4::new((word >> 9 & 15) as u8);
    let b = u3::new((word >> 6 & 7) as u8);
    let imm = signed(word >> 3);
                    Some(match (word & 0xe03f, word & 0xff07) {
                        (0x0000, _) => Op::A0 { a, b },
                        (0x2000, _) => Op::A1 { a, b },
                        (0x4000, _) => Op::A2 { x: a, y: b },
                        (0x6000, _) => Op::A3 { a, b },
                        (_, 0x0001) => Op::I0 { imm },
                        (_, 0x8001) => Op::I1 { imm },
                        _ if word & 0x3fc7 == 2 => Op::Split { imm: signed(word >> 14 << 3 | word >> 3 & 7) },
                        _ if word & 0xffc7 == 3 => {
                            Op::Jump { to: Multiple::new(u4::new((word >> 3 << 1) as u8))? }
                        }
                        _ if word == 0xffff => Op::Halt,
                        _ => return None,
                    })
                });
            }

            #[test]
            fn accessors_go_by_name_within_a_form() {
                let mut packed = Op::A2 { x: u4::new(9), y: u3::new(2) }.pack();
                assert_eq!((packed.x(), packed.a(), packed.imm()), (Some(u4::new(9)), None, None));
                assert!(!packed.set_b(u3::new(7)) && packed.set_y(u3::new(5)));
                assert_eq!(packed.unpack(), Op::A2 { x: u4::new(9), y: u3::new(5) });
            }
        }
}

mod merged_forms {
    use super::*;

    both! {
        #[rep(target = u16)]
        enum Op {
            #[rep(pattern(0b00000, a, b, 0b0000))] A0 { a: u4, b: u3 },
            #[rep(pattern(0b00000, a, b, 0b0001))] A1 { a: u4, b: u3 },
            #[rep(pattern(0b00000, a, b, 0b0010))] A2 { a: u4, b: u3 },
            #[rep(pattern(imm[4:3], 0b0000000, imm[2:0], 0b0011))] I0 { imm: i5 },
            #[rep(pattern(imm[4:3], 0b0000000, imm[2:0], 0b0100))] I1 { imm: i5 },
            #[rep(pattern(imm[4:3], 0b0000000, imm[2:0], 0b0101))] I2 { imm: i5 },
            #[rep(pattern(0xffff))] Halt,
            #[rep(pattern(0b00000, a, b, 0b0110))] A3 { a: u4, b: u3 },
        }

        #[test]
        fn every_word() {
            holds_for_every_word(|word| {
                let a = u4::new((word >> 7 & 15) as u8);
                let b = u3::new((word >> 4 & 7) as u8);
                let imm = signed(word >> 14 << 3 | word >> 4 & 7);
                Some(match (word & 0xf80f, word & 0x3f8f) {
                    (0, _) => Op::A0 { a, b },
                    (1, _) => Op::A1 { a, b },
                    (2, _) => Op::A2 { a, b },
                    (6, _) => Op::A3 { a, b },
                    (_, 3) => Op::I0 { imm },
                    (_, 4) => Op::I1 { imm },
                    (_, 5) => Op::I2 { imm },
                    _ if word == 0xffff => Op::Halt,
                    _ => return None,
                })
            });
        }
    }
}

macro_rules! long {
    ($($one:ident $two:ident $none:ident)*) => {
        #[derive(Rep, Clone, Copy, Debug, PartialEq)]
        #[rep(target = u16)]
        enum Long { $($one { low: u3 }, $two { low: u3, high: u2 }, $none,)* }

        /// The variant with this tag, from the bits above its eleven.
        fn long(tag: u16, rest: u16) -> Option<Long> {
            let low = u3::new(rest as u8 & 7);
            let high = u2::new((rest >> 3) as u8);
            let all = [$((Long::$one { low }, 8), (Long::$two { low, high }, 32), (Long::$none, 1),)*];
            all.get(usize::from(tag)).filter(|(_, values)| rest < *values).map(|(value, _)| *value)
        }
    };
}
long!(
    A0 B0 C0 A1 B1 C1 A2 B2 C2 A3 B3 C3 A4 B4 C4 A5 B5 C5 A6 B6 C6
    A7 B7 C7 A8 B8 C8 A9 B9 C9 A10 B10 C10 A11 B11 C11 A12 B12 C12 A13 B13 C13
    A14 B14 C14 A15 B15 C15 A16 B16 C16 A17 B17 C17 A18 B18 C18 A19 B19 C19 A20 B20 C20
    A21 B21 C21 A22 B22 C22 A23 B23 C23 A24 B24 C24 A25 B25 C25 A26 B26 C26 A27 B27 C27
    A28 B28 C28 A29 B29 C29 A30 B30 C30 A31 B31 C31 A32 B32 C32 A33 B33 C33 A34 B34 C34
    A35 B35 C35 A36 B36 C36 A37 B37 C37 A38 B38 C38 A39 B39 C39 A40 B40 C40 A41 B41 C41
    A42 B42 C42 A43 B43 C43 A44 B44 C44 A45 B45 C45 A46 B46 C46 A47 B47 C47 A48 B48 C48
    A49 B49 C49 A50 B50 C50 A51 B51 C51 A52 B52 C52 A53 B53 C53 A54 B54 C54 A55 B55 C55
    A56 B56 C56 A57 B57 C57 A58 B58 C58 A59 B59 C59 A60 B60 C60 A61 B61 C61 A62 B62 C62
    A63 B63 C63 A64 B64 C64 A65 B65 C65 A66 B66 C66 A67 B67 C67 A68 B68 C68 A69 B69 C69
    A70 B70 C70 A71 B71 C71 A72 B72 C72 A73 B73 C73 A74 B74 C74 A75 B75 C75 A76 B76 C76
    A77 B77 C77 A78 B78 C78 A79 B79 C79 A80 B80 C80 A81 B81 C81 A82 B82 C82 A83 B83 C83
    A84 B84 C84 A85 B85 C85 A86 B86 C86 A87 B87 C87 A88 B88 C88 A89 B89 C89 A90 B90 C90
    A91 B91 C91 A92 B92 C92 A93 B93 C93 A94 B94 C94 A95 B95 C95 A96 B96 C96 A97 B97 C97
    A98 B98 C98 A99 B99 C99 A100 B100 C100 A101 B101 C101 A102 B102 C102 A103 B103 C103 A104 B104 C104
    A105 B105 C105 A106 B106 C106 A107 B107 C107 A108 B108 C108 A109 B109 C109 A110 B110 C110 A111 B111 C111
    A112 B112 C112 A113 B113 C113 A114 B114 C114 A115 B115 C115 A116 B116 C116 A117 B117 C117 A118 B118 C118
    A119 B119 C119 A120 B120 C120 A121 B121 C121 A122 B122 C122 A123 B123 C123 A124 B124 C124 A125 B125 C125
    A126 B126 C126 A127 B127 C127 A128 B128 C128 A129 B129 C129 A130 B130 C130 A131 B131 C131 A132 B132 C132
    A133 B133 C133 A134 B134 C134 A135 B135 C135 A136 B136 C136 A137 B137 C137 A138 B138 C138 A139 B139 C139
    A140 B140 C140 A141 B141 C141 A142 B142 C142 A143 B143 C143 A144 B144 C144 A145 B145 C145 A146 B146 C146
    A147 B147 C147 A148 B148 C148 A149 B149 C149 A150 B150 C150 A151 B151 C151 A152 B152 C152 A153 B153 C153
    A154 B154 C154 A155 B155 C155 A156 B156 C156 A157 B157 C157 A158 B158 C158 A159 B159 C159 A160 B160 C160
    A161 B161 C161 A162 B162 C162 A163 B163 C163 A164 B164 C164 A165 B165 C165 A166 B166 C166 A167 B167 C167
    A168 B168 C168 A169 B169 C169 A170 B170 C170 A171 B171 C171 A172 B172 C172 A173 B173 C173 A174 B174 C174
    A175 B175 C175 A176 B176 C176 A177 B177 C177 A178 B178 C178 A179 B179 C179 A180 B180 C180 A181 B181 C181
    A182 B182 C182 A183 B183 C183 A184 B184 C184 A185 B185 C185 A186 B186 C186 A187 B187 C187 A188 B188 C188
    A189 B189 C189 A190 B190 C190 A191 B191 C191 A192 B192 C192 A193 B193 C193 A194 B194 C194 A195 B195 C195
    A196 B196 C196 A197 B197 C197 A198 B198 C198 A199 B199 C199 A200 B200 C200 A201 B201 C201 A202 B202 C202
    A203 B203 C203 A204 B204 C204 A205 B205 C205 A206 B206 C206 A207 B207 C207 A208 B208 C208 A209 B209 C209
    A210 B210 C210 A211 B211 C211 A212 B212 C212 A213 B213 C213 A214 B214 C214 A215 B215 C215 A216 B216 C216
    A217 B217 C217 A218 B218 C218 A219 B219 C219 A220 B220 C220 A221 B221 C221 A222 B222 C222 A223 B223 C223
    A224 B224 C224 A225 B225 C225 A226 B226 C226 A227 B227 C227 A228 B228 C228 A229 B229 C229 A230 B230 C230
    A231 B231 C231 A232 B232 C232 A233 B233 C233 A234 B234 C234 A235 B235 C235 A236 B236 C236 A237 B237 C237
    A238 B238 C238 A239 B239 C239 A240 B240 C240 A241 B241 C241 A242 B242 C242 A243 B243 C243 A244 B244 C244
    A245 B245 C245 A246 B246 C246 A247 B247 C247 A248 B248 C248 A249 B249 C249 A250 B250 C250 A251 B251 C251
    A252 B252 C252 A253 B253 C253 A254 B254 C254 A255 B255 C255 A256 B256 C256 A257 B257 C257 A258 B258 C258
    A259 B259 C259 A260 B260 C260 A261 B261 C261 A262 B262 C262 A263 B263 C263 A264 B264 C264 A265 B265 C265
    A266 B266 C266 A267 B267 C267 A268 B268 C268 A269 B269 C269 A270 B270 C270 A271 B271 C271 A272 B272 C272
    A273 B273 C273 A274 B274 C274 A275 B275 C275 A276 B276 C276 A277 B277 C277 A278 B278 C278 A279 B279 C279
    A280 B280 C280 A281 B281 C281 A282 B282 C282 A283 B283 C283 A284 B284 C284 A285 B285 C285 A286 B286 C286
    A287 B287 C287 A288 B288 C288 A289 B289 C289 A290 B290 C290 A291 B291 C291 A292 B292 C292 A293 B293 C293
    A294 B294 C294 A295 B295 C295 A296 B296 C296 A297 B297 C297 A298 B298 C298 A299 B299 C299 A300 B300 C300
    A301 B301 C301 A302 B302 C302 A303 B303 C303 A304 B304 C304 A305 B305 C305 A306 B306 C306 A307 B307 C307
    A308 B308 C308 A309 B309 C309 A310 B310 C310 A311 B311 C311 A312 B312 C312 A313 B313 C313 A314 B314 C314
    A315 B315 C315 A316 B316 C316 A317 B317 C317 A318 B318 C318 A319 B319 C319 A320 B320 C320 A321 B321 C321
    A322 B322 C322 A323 B323 C323 A324 B324 C324 A325 B325 C325 A326 B326 C326 A327 B327 C327 A328 B328 C328
    A329 B329 C329 A330 B330 C330 A331 B331 C331 A332 B332 C332 A333 B333 C333 A334 B334 C334 A335 B335 C335
    A336 B336 C336 A337 B337 C337 A338 B338 C338 A339 B339 C339 A340 B340 C340 A341 B341 C341 A342 B342 C342
);

#[test]
fn a_long_enum_shares_code_among_its_variants() {
    holds_for_every_word(|word| long(word & 2047, word >> 11));
    let mut packed = Long::B89 { low: u3::new(1), high: u2::new(2) }.pack();
    assert!(packed.set_low(u3::new(6)) && packed.is_b89());
    assert_eq!((packed.low(), packed.high()), (Some(u3::new(6)), Some(u2::new(2))));
    assert_eq!(Long::C7.pack().low(), None);
}

#[test]
fn a_long_enum_can_be_inlined() {
    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u16)]
    struct Outer(#[rep(inline)] Long);

    holds_for_every_word(|word| long(word & 2047, word >> 11).map(Outer));
}

mod nested_operands {
    use super::*;

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u2)]
    enum Register {
        A,
        B,
        C,
        D,
    }

    #[derive(Rep, Clone, Copy, Debug, PartialEq)]
    #[rep(target = u2)]
    enum Scale {
        One = 1,
        Two = 2,
    }

    // Any bits are a `Register`, so its forms may be built ahead. Those with a `Scale` may not.
    both! {
            #[rep(target = u16, tag_bits = 4, padding = ignore)]
            enum Op {
                Inc(Register), Dec(Register), Neg(Register),
                Add(Register, Register), Sub(Register, Register),
                Up(Scale), Down(Scale), Left(Scale), Right(Scale),
            }

            #[test]
            fn every_word() {
                let registers = [Register::A, Register::B, Register::C, Register::D];
                let register = |bits: u16| registers[usize::from(bits & 3)];
                for word in 0..=u16::MAX {
                    let tag = usize::from(word & 15);
    let first = register(word >> 4);
    let second = register(word >> 6);
                    let scale = [None, Some(Scale::One), Some(Scale::Two), None][usize::from(word >> 4 & 3)];
                    let expected = match tag {
                        0..=2 => Some([Op::Inc, Op::Dec, Op::Neg][tag](first)),
                        3..=4 => Some([Op::Add, Op::Sub][tag - 3](first, second)),
                        5..=8 => scale.map([Op::Up, Op::Down, Op::Left, Op::Right][tag - 5]),
                        _ => None,
                    };
                    assert_eq!(Op::from_bits(word).ok(), expected, "{word:#06x}");
                }
            }
        }
}
