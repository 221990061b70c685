using System.Numerics;

namespace Moho.Seismology.Records;

/// <summary>The shape of an instrument's response: its analogue stages together, in rad/s.</summary>
/// <param name="Sign">−1 where the stages' constants reverse the signal, and else 1.</param>
internal sealed record PolesAndZeros(Complex[] Zeros, Complex[] Poles, int Sign)
{
    /// <summary>± Π(s − zero) / Π(s − pole), at s = 2πif.</summary>
    public Complex At(double frequencyHz)
    {
        Complex s = new(0, Math.Tau * frequencyHz);
        Complex value = Sign;
        foreach (Complex zero in Zeros)
            value *= s - zero;
        foreach (Complex pole in Poles)
            value /= s - pole;
        return value;
    }

    public bool Equals(PolesAndZeros? other) =>
        Sign == other?.Sign && Zeros.AsSpan().SequenceEqual(other.Zeros) && Poles.AsSpan().SequenceEqual(other.Poles);

    public override int GetHashCode() => HashCode.Combine(Sign, Zeros.Length, Poles.Length);
}
