namespace Moho.Seismology.Inversion;

/// <summary>
/// The factor between a model's RF and a measured one. Noise on the vertical damps a deconvolution, and stacking blurs
/// it, both the more the higher the frequency. So a stack's size says little about the speeds.
/// </summary>
/// <param name="Level">At zero frequency.</param>
/// <param name="Loss">The share of it that is lost at the highest frequency that is fitted.</param>
internal readonly record struct RfGain(double Level, double Loss)
{
    public static RfGain Typical { get; } = new(Level: 0.83, Loss: 0.1);

    /// <summary>Up to a constant.</summary>
    public double LogPrior
    {
        get
        {
            if (Level < 0.2 || Loss > 0.9)
                return double.NegativeInfinity;
            var (level, loss) = ((Level - Typical.Level) / 0.17, (Loss - Typical.Loss) / 0.2);
            return -(level * level + loss * loss) / 2;
        }
    }

    /// <param name="frequency">As a share of the highest that is fitted.</param>
    public double At(double frequency) => Level * (1 - Loss * frequency * frequency);
}
