using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>How stations in the field differ from a broadband one that ran for a year over level layers.</summary>
internal static class FieldSites
{
    /// <summary>One that ran for a month or two.</summary>
    public static StationPrior DrawBrief(StationPrior prior, CrustTruth crust, SeededRandom random) =>
        Draw(prior, crust, random) with
        {
            MinEvents = 4,
            MaxEvents = 14,
        };

    public static StationPrior Draw(StationPrior prior, CrustTruth crust, SeededRandom random)
    {
        RecordingConditions conditions = prior.Conditions;
        if (random.Chance(0.2))
        {
            conditions = conditions with
            {
                MedianSnr = conditions.MedianSnr / 2,
                Scattering = 1.4 * conditions.Scattering,
            };
        }

        if (random.Chance(0.12))
            conditions = conditions with { Geophone = new(random.Pick([1, 2, 4.5, 5]), random.LogUniform(5, 100)) };
        if (random.Chance(0.12))
            conditions = conditions with { SampleRateHz = 5 };

        // The thicker the crust, the farther from the station its multiples travel.
        double weakChance = Math.Clamp(crust.ThicknessKm / 170, 0, 0.45);
        if (random.Chance(weakChance))
        {
            double afterS = 1.2 * CrustLabel.Of(crust).Observed.Ps + 1;
            conditions = conditions with { WeakMultiples = new(afterS, random.Uniform(0, 0.7)) };
        }

        bool isPermanent = random.Chance(0.02);
        return isPermanent
            ? prior with
            {
                Conditions = conditions,
                MinEvents = 60,
                MaxEvents = 160,
            }
            : prior with
            {
                Conditions = conditions,
            };
    }
}
