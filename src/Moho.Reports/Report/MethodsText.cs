using Moho.Learning.Crust;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow.Settings;

namespace Moho.Reports.Report;

/// <summary>A paragraph for a paper: what was done to this survey, with the settings in force. It speaks only of stages that left results.</summary>
internal sealed class MethodsText(MohoSettings settings, IReadOnlyList<StationSummary> stations)
{
    private readonly HashSet<Citation> _cited = [];

    public Html ToHtml()
    {
        string text = string.Join(
            ' ',
            ((IEnumerable<string>)[.. Computation(), .. Selection(), .. Denoising(), .. Crust()]).Append(
                $"Processing used Moho {typeof(MethodsText).Assembly.GetName().Version!.ToString(3)}."
            )
        );
        return $"""
            <p class="prose" id="methods-text">{text}</p>
            <ul class="references">{Html.Each(
                _cited.OrderBy(citation => citation.Reference, StringComparer.Ordinal),
                citation => Html.Of($"<li>{citation.Reference}</li>")
            )}</ul>
            """;
    }

    private IEnumerable<string> Computation()
    {
        int all = stations.Sum(station => station.Counts.All),
            imported = stations.Sum(station => station.Counts.Imported);
        var (events, records, deconvolution) = (settings.Events, settings.Records, settings.Deconvolution);
        yield return $"We analysed {Names.Count(all, "P receiver function")} (RFs) at {Names.Count(stations.Count(station => station.Counts.All > 0), "station")}, "
            + $"from earthquakes at {events.MinDistanceDeg}° to {events.MaxDistanceDeg}° with a magnitude, where known, of {events.MinMagnitude} or more.";
        if (imported > 0)
        {
            yield return imported == all
                ? "The RFs were computed by another program."
                : $"Of these, {imported:N0} were computed by another program.";
        }
        if (imported == all)
            yield break;

        string model = events.EarthModel.ToLowerInvariant() switch
        {
            "iasp91" => $"iasp91 ({Cite(Citation.Iasp91)})",
            "ak135" => $"ak135 ({Cite(Citation.Ak135)})",
            "prem" => $"PREM ({Cite(Citation.Prem)})",
            _ => $"the model {Path.GetFileName(events.EarthModel)}",
        };
        yield return $"Records were filtered {(records.LowHz > 0 ? $"from {records.LowHz} to" : "below")} {records.HighHz} Hz (zero-phase Butterworth, order {records.Corners}), resampled to {records.SampleRateHz} Hz, "
            + $"rotated to {(records.Rotation == Frame.Zrt ? "ZRT" : "LQT")} and cut from {records.BeforeS} s before P to at most {records.AfterS} s after it. Travel times and slownesses are those of {model}.";
        yield return "RFs were computed by "
            + deconvolution.Method switch
            {
                DeconvolutionMethod.WaterLevel =>
                    $"spectral division with a water level of {deconvolution.WaterLevel} ({Cite(Citation.WaterLevel)})",
                DeconvolutionMethod.Multitaper =>
                    $"extended-time multitaper deconvolution with {Names.Count(deconvolution.Tapers, "taper")} of {deconvolution.TaperLengthS} s ({Cite(Citation.Multitaper)}; {Cite(Citation.ExtendedTime)})",
                _ =>
                    $"iterative time-domain deconvolution with at most {deconvolution.MaxSpikes} spikes ({Cite(Citation.Iterative)})",
            }
            + $" and a Gaussian filter of a = {deconvolution.Gaussian}.";
    }

    private IEnumerable<string> Selection()
    {
        int kept = stations.Sum(station => station.Counts.Kept),
            labelled = stations.Sum(station => station.Counts.Labelled);
        string threshold = $"a probability of being good of at least {settings.Quality.Threshold}";
        foreach (string judge in stations.Select(station => station.Counts.Judge).OfType<string>().Distinct())
        {
            yield return judge switch
            {
                QualitySettings.RulesModel =>
                    $"RFs were selected by rules on signal-to-noise ratio (at least {settings.Rules.MinSnr}), fit (at least {settings.Rules.MinFitPercent} %), amplitude, polarity and similarity, after the baseline of {Cite(Citation.Gong, inline: true)}.",
                QualitySettings.SelfModel =>
                    $"RFs were selected by a neural network trained on this survey's rule-based labels ({Cite(Citation.Gong)}), at {threshold}.",
                _ =>
                    $"RFs were selected by a neural network (Moho's model “{judge}”; compare {Cite(Citation.Gong)}, and {Cite(Citation.DeepRfqc)}), at {threshold}.",
            };
        }

        if (labelled > 0)
            yield return $"Manual labels, which override any other decision, cover {Names.Count(labelled, "RF")}.";
        yield return $"In all, {Names.Count(kept, "RF")} {(kept == 1 ? "was" : "were")} kept.";
    }

    private IEnumerable<string> Denoising()
    {
        if (stations.Count(station => station.IsDenoised) is > 0 and var count)
        {
            yield return $"At {Names.Count(count, "station")}, a symmetric autoencoder ({Cite(Citation.SymAe)}) gave a virtual RF for each bin of "
                + $"{settings.Bins.BackAzimuthDeg}° in back-azimuth by {settings.Bins.DistanceDeg}° in distance, from {Glossary.Of(settings.Denoise.Rfs)}.";
        }
    }

    private IEnumerable<string> Crust()
    {
        HashSet<string> methods =
        [
            .. stations.SelectMany(station => station.Estimates, (_, estimate) => estimate.Method),
        ];
        if (methods.Count == 0)
            yield break;
        HkSettings hk = settings.Hk;
        yield return $"Crustal thickness H and the Vp/Vs ratio κ were sought with the H-κ method ({Cite(Citation.HKappa)}) over {hk.MinHKm} to {hk.MaxHKm} km and {hk.MinKappa} to {hk.MaxKappa}, "
            + $"for a mean Vp of {hk.VpKmS} km/s and weights of {hk.Weights[0]}, {hk.Weights[1]} and {hk.Weights[2]} for Ps, PpPs and PpSs+PsPs"
            + (
                settings.Stations.Count > 0
                    ? $" (with other values at {Names.Count(settings.Stations.Count, "station")})."
                    : "."
            );
        (string Method, string How, Citation Source)[] variants =
        [
            (HkStack.PhaseWeighted, "with phase weighting", Citation.PhaseWeighting),
            (SedimentStack.Method, "after removing sediment reverberations", Citation.Sediment),
            (HarmonicStack.Method, "after harmonic corrections for dip and anisotropy", Citation.Harmonics),
        ];
        if (
            variants
                .Where(variant => methods.Contains(variant.Method))
                .Select(variant => $"{variant.How} ({Cite(variant.Source)})")
                .ToList()
            is [.. var most, var last]
        )
        {
            yield return $"Stacks were formed {string.Join(", ", most)}{(most.Count > 0 ? " and " : "")}{last}{(methods.Contains(HkStack.Linear) ? ", as well as linearly" : "")}.";
        }
        if (methods.Any(method => method is not (CrustEstimate.Best or CrustModel.Method)))
            yield return $"The stacks' errors are one standard deviation of {hk.Resamples} bootstrap resamples, or what the noise allows if that is more, and take Vp as exact.";
        if (methods.Contains(CrustModel.Method))
        {
            yield return $"The recommended estimates are those of a vision transformer (Moho's model “{Path.GetFileName(settings.Crust.Model)}”, after {Cite(Citation.HkVit)}), "
                + $"whose errors are one standard deviation and include {settings.Crust.VpErrorKmS} km/s in Vp.";
        }

        if (settings.Crust.Input == CrustInput.Virtual)
            yield return "Where a station has virtual RFs, its estimates come from them.";
    }

    private string Cite(Citation citation, bool inline = false)
    {
        _cited.Add(citation);
        return inline ? $"{citation.Authors} ({citation.Year})" : $"{citation.Authors}, {citation.Year}";
    }
}
