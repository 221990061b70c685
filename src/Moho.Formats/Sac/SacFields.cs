namespace Moho.Formats.Sac;

/// <summary>The header's floating-point fields, each with the number of its four-byte word.</summary>
internal enum SacFloat
{
    Delta = 0,
    DepMin = 1,
    DepMax = 2,
    Scale = 3,
    B = 5,
    E = 6,
    O = 7,
    A = 8,
    T0 = 10,
    F = 20,
    StLa = 31,
    StLo = 32,
    StEl = 33,
    StDp = 34,
    EvLa = 35,
    EvLo = 36,
    EvDp = 38,
    Mag = 39,
    User0 = 40,
    Dist = 50,
    Az = 51,
    Baz = 52,
    GcArc = 53,
    DepMen = 56,
    CmpAz = 57,
    CmpInc = 58,
}

/// <summary>The header's integer, enumerated and logical fields, each with the number of its word.</summary>
internal enum SacInt
{
    NzYear = 70,
    NzJDay = 71,
    NzHour = 72,
    NzMin = 73,
    NzSec = 74,
    NzMSec = 75,
    NvHdr = 76,
    NPts = 79,
    IfType = 85,
    IDep = 86,
    IzType = 87,
    LEven = 105,
    LPsPol = 106,
    LOvrOk = 107,
    LCalDa = 108,
}

/// <summary>The header's text fields, each with its place among the eight-byte strings.</summary>
internal enum SacText
{
    KStNm = 0,
    KHole = 3,
    KA = 5,
    KT0 = 6,
    KUser0 = 17,
    KUser1 = 18,
    KUser2 = 19,
    KCmpNm = 20,
    KNetwk = 21,
}
