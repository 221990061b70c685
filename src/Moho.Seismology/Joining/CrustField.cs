namespace Moho.Seismology.Joining;

/// <summary>
/// The spatial prior of an array. H and κ each wander about a mean, with a correlation that falls exponentially with
/// distance. Now and then they jump to new values, as at a step in the Moho.
/// </summary>
/// <param name="LengthKm">The distance at which the correlation is 1/e.</param>
internal sealed record CrustField(Wander Thickness, Wander Kappa, double LengthKm)
{
    /// <summary>The mean distance between jumps.</summary>
    private const double JumpSpacingKm = 500;

    public static double JumpChance(double km) => 1 - Math.Exp(-km / JumpSpacingKm);

    public double Correlation(double km) => Math.Exp(-km / LengthKm);
}

/// <summary>The mean and the standard deviation of H, or of κ, over an array.</summary>
internal readonly record struct Wander(double Mean, double Spread)
{
    public double Density(double value) => MathNet.Numerics.Distributions.Normal.PDF(Mean, Spread, value);

    /// <summary>At another station, given the value at this one.</summary>
    public Wander Given(double value, double correlation) =>
        new(double.Lerp(Mean, value, correlation), Spread * Math.Sqrt(1 - correlation * correlation));
}
