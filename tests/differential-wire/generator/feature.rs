//! What the types must have among them.

macro_rules! features {
    ($($name:ident)*; $($recent:ident)*) => {
        /// An attribute, a kind of field, or a way to combine them.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Feature { $($name,)* $($recent,)* }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name,)* $(Self::$recent,)*];
            /// Those that came after the second release.
            pub const FOR_FILES: &[Self] = &[$(Self::$recent),*];
        }
    };
}

features! {
    // On a type.
    TypeEndian Order IgnoredPadding IgnoredAlignment Validate ValidateClosure Parameter Parameters
    TypeGeneric ConstGeneric TupleFields InheritedBigEndian
    // Enums.
    ByteTag WideTag SignedTag SharedTag BitTag OuterBitTag SpelledTag OuterSpelledTag CatchAll
    SpelledByParameter SpelledInStatedField RawTagUsed
    UntaggedByBytes UntaggedByBits UntaggedByNested
    // Fields of fixed size.
    BitField RepEnum Newtype RepStruct StatedRep Bool Bools FixedOption Array Opaque Codec LossyCodec
    PadBefore PadAfter FieldEndian Tuple Char PaddedPayload SizedCodec WholeBool Word WordField
    InheritingField Skip
    // Other fields.
    Slice Str CowBytes CowStr BoxedBytes String BoxedStr
    Vec BoxedSlice List NestedList Boxed Nested ArrayOfWires
    Leb128 SignedLeb128 Vlq Quic AnyWidth
    // On a field.
    Count Bytes Rest RestOption OptionalBytes When WhenWithRest Tag Align
    UntilByte UntilBytes UntilRep UntilConstant UntilBitFields
    UntilConstantBackwards UntilOverlapping UntilAfterVarints UntilNext UntilBitField UntilOptionalNext
    Args ListArgs ListOfOwnParameter ListOfSpelledByParameter
    CountInRegion UntilInRegion TagInRegion SizedOption SizedRestOption
    // Indices.
    Prefix BitPrefix VarintPrefix AnyWidthPrefix OptionalPrefix ImpliedInteger ImpliedRanged ImpliedRep
    ImpliedVarint ImpliedAnyWidth ImpliedFlag NegatedFlag Linear CastIndex ChainedIndex NestedVarints
    // Expressions.
    Constant PlainField Operators Cast Complement Mask Method Comparison Member Call Braces ParameterUsed
    // Checksums.
    ChecksumBefore ChecksumAfter ChecksumAround ChecksumOfChecksum ChecksumOverVarint ChecksumWithParameter
    OpenRange;
    // Varints, tags and reasons.
    ZigZag ProtoInt TagRange OuterTagRange Also AlsoInPlainField Reason OnlyReason SpelledInAnyOrder
    // Magic.
    StructMagic MagicBeforeTag UntaggedEnumMagic VariantMagic UntaggedByMagic FieldMagic MagicOnUnit
    MagicBeforePrefix MagicArray MagicConstant
    // Slots.
    Fill SlotByField WideFill FillAfterTerminator FillAfterCount FillAfterValue StrippedBytes StrippedList
    IgnoredFill OptionalSlot
    // Computed fields, footers and alignment.
    Equals EqualsComplement EqualsImplied EqualsImpliedVarint EqualsEquals EqualsInVarint
    Footer FooterAfterOption SequenceInFooter ChecksumInFooter AlignByField UnpaddedEnd
    // Chosen byte orders.
    OrderByHead OrderChosenLate StructOrderByParameter EnumOrder FieldOrder ImpliedInChosenOrder
    UntaggedByBitsInChosenOrder
    ListInChosenOrder FixedInChosenOrder InheritedChosenOrder OrderByMark OrderByMember OrderByBraces
    // Conversions.
    ConvertedText Utf16 LossyConversion Conversion ConversionWithArgs ConversionWithTag OptionalConversion
    ConvertedIndex
    // Recursion.
    Cycle MutualCycle CycleMarkedTwice CycleSaysSelf MaxDepth NestedCycle
    CycleThroughBox CycleThroughVec CycleThroughList CycleThroughOption CycleByValue
    CycleWithArgs CycleWithOuterTag CycleUntil CycleOfVarintPrefixes CycleOfImpliedVarints
}
