using Moho.Reports.Figures;
using Moho.Seismology;
using Moho.Seismology.Dispersion;
using Moho.Seismology.Inversion;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Stages.Invert;

namespace Moho.Reports.Report.Parts;

/// <summary>Each station's profile with its band and its fits, and the array's median profiles together.</summary>
internal sealed class InvertPart : ReportPart
{
    private const string Id = "shear-speed";
    private const string Title = "Shear speed against depth";

    /// <summary>More lines would only hide each other.</summary>
    private const int MostProfilesDrawn = 150;

    public override Type Stage => typeof(InvertStage);

    public override IEnumerable<PageSection> OnStationPage(StationPage page)
    {
        if (page.Results.Read(InvertStage.Profiles) is not { } found)
            yield break;
        Html body = found.Profile is { } profile
            ? Html.Of($"""<p>{Finding(profile)}</p><div class="plates">{Figures(profile, page.Figures)}</div>""")
            : Html.Of($"<p>There is no profile: {found.Problem}.</p>");
        yield return new(Id, Title, body);
    }

    public override IEnumerable<PageSection> OnOverview(StepWork work, PageFigures figures)
    {
        var found = work
            .Results.Stream(work.Run, station => station.Read(InvertStage.Profiles)?.Profile)
            .OfType<ShearProfile>();
        var profiles = found.Select(profile => (profile.Vs.Median, profile.DepthsKm, profile.Warnings)).ToList();
        if (profiles.Count == 0)
            yield break;

        int Lacking(ProfileWarning flag) => profiles.Count(profile => !profile.Warnings.HasFlag(flag));
        int every = (profiles.Count + MostProfilesDrawn - 1) / MostProfilesDrawn;
        Html? medians = figures.Add(
            "median-profiles",
            InversionFigures.Medians([.. profiles.Chunk(every).Select(some => some[0].Median)], profiles[0].DepthsKm),
            (every == 1 ? "A line for each station." : $"A line for one station in {every}.")
                + " Its page has the band and the fits."
        );
        string tally =
            $"Profiles at {Names.Count(profiles.Count, "station")}: "
            + $"{Lacking(ProfileWarning.NotConverged):N0} converged, "
            + $"and {Lacking(ProfileWarning.NoDispersion):N0} had dispersion.";
        yield return new(Id, Title, Html.Of($"""<p>{tally}</p><div class="plates">{medians}</div>"""));
    }

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited)
    {
        ProfileWarning[] profiles = [.. stations.Select(station => station.ProfileWarnings).OfType<ProfileWarning>()];
        if (profiles.Length == 0)
            yield break;
        int joint = profiles.Count(warnings => !warnings.HasFlag(ProfileWarning.NoDispersion));
        string dispersion = joint == 0 ? "" : $", at {joint:N0} of them with fundamental-mode surface-wave dispersion";
        yield return $"At {Names.Count(profiles.Length, "station")}, "
            + $"stacks in slowness were inverted for shear speed{dispersion}. "
            + $"The number of layers and the size of the noise were unknown ({cited.Cite(Citation.Transdimensional)}), "
            + $"and {ProfileInversion.Runs} independent runs of tempered chains were compared for convergence.";
    }

    private static string Finding(ShearProfile profile)
    {
        var (moho, vs, sampling) = (profile.MohoKm, profile.CrustVs, profile.Sampling);
        List<string> sentences =
        [
            $"The Moho is {moho.Median:0.0} ± {moho.Error:0.0} km deep, "
                + $"and the crust's mean Vs is {vs.Median:0.00} ± {vs.Error:0.00} km/s.",
            $"A typical model has {profile.LayerCount} layers. "
                + $"After {sampling.Steps:N0} steps, R-hat is {sampling.RHat:0.00}.",
        ];
        if (profile.Site.WaterDepthKm > 0)
            sentences.Add($"The station was taken to lie under {profile.Site.WaterDepthKm:0.0#} km of water.");
        if (profile.Site.IceKm > 0)
            sentences.Add($"The top {profile.Site.IceKm:0.0#} km were taken as ice.");
        sentences.AddRange(
            Enum.GetValues<ProfileWarning>().Where(flag => (profile.Warnings & flag) != 0).Select(Glossary.Of)
        );
        return string.Join(' ', sentences);
    }

    private static Html Figures(ShearProfile profile, PageFigures figures)
    {
        Html? speeds = figures.Add(
            "profile-vs",
            InversionFigures.Profile(profile),
            "The band runs from the 5th to the 95th percentile of the posterior at each depth."
        );
        Html? interfaces = figures.Add(
            "profile-interfaces",
            InversionFigures.Interfaces(profile),
            "Any step in speed counts, however small. A peak is an interface that the data demand."
        );
        Html? rfs = figures.Add(
            "profile-rf-fit",
            profile.Rfs is { } fit ? InversionFigures.Stacks(fit) : null,
            "Black is observed, and blue the models' median and band. "
                + "Direct P's height is hardly fitted, as noise biases it. "
                + $"The misfit is {profile.Rfs?.Misfit:0.0} times the expected error."
        );
        var misfits = profile.Curves.Select(curve => $"{curve.Misfit:0.0} for {curve.Observed.Kind.Title()}");
        Html? dispersion = figures.Add(
            "profile-dispersion-fit",
            InversionFigures.Dispersion(profile.Curves),
            $"Points are observed, with one standard deviation. The misfit, in those, is {string.Join(", ", misfits)}."
        );
        return $"{speeds}{interfaces}{rfs}{dispersion}";
    }
}
