using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Quality;
using Moho.Seismology.Records;
using Moho.Seismology.Synthetics;

namespace Moho.Experiments.HKappa;

/// <summary>Stations to learn from: any crust, recorded and processed in any of the usual ways.</summary>
internal static class TrainingStations
{
    /// <summary>Null if no record is usable.</summary>
    public static CrustExample? Draw(long seed, int index, SignalLibrary harvest)
    {
        SeededRandom random = new SeededRandom(seed).Split("training").Split(index);
        bool large = random.Chance(0.03);
        StationPrior prior = new()
        {
            Conditions = new()
            {
                SignalLibrary = harvest,
                RealSignalChance = 0.6,
                MedianSnr = random.LogUniform(5, 16),
                Scattering = random.LogUniform(0.04, 0.22),
                FaultChance = 0.06,
            },
            MinEvents = large ? 36 : 5,
            MaxEvents = large ? 100 : 36,
            MinMagnitude = 5.5,
        };
        RecordSettings records = new()
        {
            Rotation = random.Chance(0.05) ? Frame.Lqt : Frame.Zrt,
            LowHz = random.Pick([0.02, 0.05, 0.05, 0.05, 0.1]),
            HighHz = random.Pick([1, 2, 2, 2, 2, 4]),
            AfterS = random.Pick([45, 60, 90, 100]),
        };
        DeconvolutionSettings deconvolution = new()
        {
            Gaussian = random.Chance(0.55) ? 2.5 : random.LogUniform(0.9, 5.5),
            Method =
                random.Chance(0.87) ? DeconvolutionMethod.Iterative
                : random.Chance(0.7) ? DeconvolutionMethod.WaterLevel
                : DeconvolutionMethod.Multitaper,
        };
        return Process(
            prior.Draw(random.Below(int.MaxValue), index, DrawCrust(random.Split("crust"))),
            records,
            deconvolution
        );
    }

    /// <summary>Records with no noise, as people make to try a method. Few are enough.</summary>
    public static CrustExample? DrawNoiseless(long seed, int index)
    {
        SeededRandom random = new SeededRandom(seed).Split("noiseless").Split(index);
        StationPrior prior = new()
        {
            Conditions = RecordingConditions.Perfect,
            MinEvents = 2,
            MaxEvents = 12,
        };
        DeconvolutionSettings deconvolution = new()
        {
            Gaussian = random.Chance(0.5) ? 2.5 : random.LogUniform(0.9, 5.5),
        };
        return Process(
            prior.Draw(random.Below(int.MaxValue), index, DrawCrust(random.Split("crust"))),
            new() { LowHz = random.Pick([0.02, 0.05]) },
            deconvolution
        );
    }

    /// <summary>Through the filters, deconvolution and rules that real records go through. No estimator reads the transverse, so it is left out.</summary>
    public static CrustExample? Process(
        SimulatedStation station,
        RecordSettings records,
        DeconvolutionSettings deconvolution
    )
    {
        ReceiverFunction[] rfs =
        [
            .. from record in station.Records()
            where record.Noisy.Refusal(records) is null
            select ReceiverFunction.Compute(
                record.Noisy.Prepare(record.Ray, records) with
                {
                    Transverse = null,
                },
                record.Ray,
                records,
                deconvolution
            ),
        ];
        return ByRules(station.Crust, rfs, new());
    }

    public static CrustExample? ByRules(CrustTruth truth, ReceiverFunction[] rfs, RuleSettings rules)
    {
        Rule[] failed = QualityRules.Apply(rfs, rules);
        return rfs.Length == 0
            ? null
            : CrustExample.Judged(
                truth,
                rfs,
                Array.ConvertAll(failed, rule => rule == Rule.None),
                [.. rfs.Zip(failed, QualityRules.Score)]
            );
    }

    private static CrustTruth DrawCrust(SeededRandom random)
    {
        // Where the RFs say little the network answers with this prior, so most crusts are ordinary continental ones.
        double h = random.Chance(0.7) ? Math.Clamp(random.LogNormal(40, 0.27), 12, 82) : random.Uniform(10, 82);
        double kappa = random.Chance(0.7)
            ? Math.Clamp(random.Normal(1.76, 0.075), 1.5, 2.12)
            : random.Uniform(1.5, 2.12);
        CrustTruth crust = new CrustPrior
        {
            MinThicknessKm = h,
            MaxThicknessKm = h,
            MinKappa = kappa,
            MaxKappa = kappa,
            LayeringChance = 0.7,
            SedimentChance = 0.5,
            MinSedimentKm = random.Chance(0.4) ? 0.1 : 0.6,
            MaxSedimentKm = random.Chance(0.8) ? 3 : 6,
            DipChance = 0.1,
            AnisotropyChance = 0.12,
        }.Draw(random);

        // Nature is not bound by the prior's relations between speeds, density and Q, so the network must not learn them.
        IEnumerable<Layer> layers = crust.Model.Layers;
        if (crust.SedimentKm > 0 && random.Chance(0.4))
        {
            layers = layers
                .SkipWhile(
                    (_, i) => crust.Model.Layers.Take(i).Sum(layer => layer.ThicknessKm) < crust.SedimentKm - 1e-9
                )
                .Prepend(UniformSediment(crust.SedimentKm, random));
        }
        if (random.Chance(0.25))
            layers = layers.Select(layer => layer with { Qp = 10 * layer.Qp, Qs = 10 * layer.Qs });
        if (crust.Model.IsFlat && random.Chance(0.25))
            layers = [.. layers.SkipLast(1), .. LayeredMantle(crust.Model.Layers[^1], random)];
        return crust with { Model = new(layers) };
    }

    private static Layer UniformSediment(double thicknessKm, SeededRandom random)
    {
        double vs = Math.Max(random.LogUniform(0.45, 2.4), thicknessKm / 4),
            vp = Math.Clamp(random.Uniform(1.7, 3.2) * vs, 1.6, random.Uniform(4.2, 5.2)),
            qs = random.LogUniform(25, 300);
        return new(thicknessKm, vp, vs, random.Uniform(1.9, 2.5)) { Qp = 2 * qs, Qs = qs };
    }

    private static Layer[] LayeredMantle(Layer mantle, SeededRandom random)
    {
        double change = random.Uniform(-0.07, 0.04);
        return
        [
            mantle with
            {
                ThicknessKm = random.LogUniform(12, 120),
            },
            mantle with
            {
                Vp = mantle.Vp * (1 + change / 2),
                Vs = mantle.Vs * (1 + change),
            },
        ];
    }
}
