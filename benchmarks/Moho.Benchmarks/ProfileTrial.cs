using Moho.Seismology;
using Moho.Seismology.Inversion;
using Moho.Seismology.Synthetics;

namespace Moho.Benchmarks;

/// <summary>A profile beside the truth, which is scored above 55 km.</summary>
/// <param name="Seconds">Of the processor.</param>
internal sealed record ProfileTrial(string Data, string Kind, CrustTruth Crust, ShearProfile Found, double Seconds)
{
    private const double ScoredToKm = 55;

    private double MissKmS => Mean((i, truth) => Math.Abs(Found.Vs.Median[i] - truth));
    private double Coverage => Mean((i, truth) => truth >= Found.Vs.Low[i] && truth <= Found.Vs.High[i] ? 1 : 0);
    private double WidthKmS => Mean((i, _) => Found.Vs.High[i] - Found.Vs.Low[i]);
    private double MohoMissKm => Math.Abs(Found.MohoKm.Median - Crust.ThicknessKm);

    public static ProfileTrial Of(
        string name,
        string kind,
        CrustTruth crust,
        InversionData data,
        InversionSettings settings,
        SeededRandom random
    )
    {
        TimeSpan start = Environment.CpuUsage.TotalTime;
        ShearProfile found = new ProfileInversion(data, settings).Run(random);
        ProfileTrial trial = new(name, kind, crust, found, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
        Console.Error.WriteLine(
            $"{name}, {kind}: {data.Rfs.Count} RFs, miss {trial.MissKmS:0.000}, "
                + $"band {trial.WidthKmS:0.00} holds {trial.Coverage:0.00}, "
                + $"Moho {found.MohoKm.Median:0.0} ± {found.MohoKm.Error:0.0} for {crust.ThicknessKm:0.0}, "
                + $"{found.LayerCount} layers, "
                + $"misfit {found.Rfs?.Misfit:0.00}, gain {found.Rfs?.Gain:0.00}, R-hat {found.Sampling.RHat:0.000}, "
                + $"{found.Sampling.Steps / 1e6:0.0} M steps, {trial.Seconds:0.0} s"
        );
        return trial;
    }

    public static void PrintHeader() =>
        MarkdownTable.Header(
            "Data",
            "Crusts",
            "Stations",
            "Mean miss in Vs (km/s)",
            "Band holds the truth",
            "Band's width (km/s)",
            "Median miss of the Moho (km)",
            "Moho within two errors",
            "Converged",
            "Median time (s)",
            "Longest (s)"
        );

    public static void PrintRow(string data, string kind, ProfileTrial[] trials) =>
        MarkdownTable.Row(
            data,
            kind,
            $"{trials.Length}",
            $"{trials.Average(trial => trial.MissKmS):0.000}",
            $"{100 * trials.Average(trial => trial.Coverage):0} %",
            $"{trials.Average(trial => trial.WidthKmS):0.00}",
            $"{Timing.Median(trials.Select(trial => trial.MohoMissKm)):0.0}",
            $"{trials.Count(trial => trial.MohoMissKm <= 2 * trial.Found.MohoKm.Error)}",
            $"{trials.Count(trial => !trial.Found.Warnings.HasFlag(ProfileWarning.NotConverged))}",
            $"{Timing.Median(trials.Select(trial => trial.Seconds)):0.0}",
            $"{trials.Max(trial => trial.Seconds):0.0}"
        );

    private double Mean(Func<int, double, double> atDepth) =>
        Enumerable
            .Range(0, (int)(ScoredToKm / Found.DepthsKm.Step))
            .Average(i => atDepth(i, TrueVs(Found.DepthsKm[i])));

    private double TrueVs(double depthKm)
    {
        double baseKm = 0;
        foreach (Layer layer in Crust.Model.Layers)
        {
            baseKm += layer.ThicknessKm;
            if (depthKm < baseKm)
                return layer.Vs;
        }

        return Crust.Model.Layers[^1].Vs;
    }
}
