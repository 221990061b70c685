using Moho.Seismology;
using Moho.Seismology.Imaging;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Image;

namespace Moho.Reports.Report.Parts;

/// <summary>The images in depth.</summary>
internal sealed class ImagePart : ReportPart
{
    public override Type Stage => typeof(ImageStage);

    public override bool Leads => true;

    /// <summary>Null unless the survey has an image that holds, and that shows something.</summary>
    public static SurveyImage? Read(StepWork work) =>
        work.Results.Read<SurveyImage>(ImageStage.Images) is { RfCount: > 0 } image ? image : null;

    public override IEnumerable<PageSection> OnOverview(StepWork work, PageFigures figures) =>
        Read(work) is { } image ? [new("depth", "Image", new ImageSection(image, figures).ToHtml())] : [];

    public override IEnumerable<string> Methods(IReadOnlyList<StationSummary> stations, Bibliography cited) => [];

    public override IEnumerable<string> MethodsAcrossArray(StepWork work, Bibliography cited)
    {
        if (Read(work) is not { } image)
            yield break;
        MohoSettings made = work.Job.Results.Current(ImageStage.Images)!.Provenance.Procedure.Settings;
        CcpSettings ccp = made.Section<CcpSettings>();
        string noun = made.Section<ImageSettings>().Input == CrustInput.Virtual ? "virtual RF" : "RF";
        string speeds = image.Velocities.ToLowerInvariant() switch
        {
            ImageSettings.SurveyVelocities =>
                $"each station's estimated crust over the mantle of iasp91 ({cited.Cite(Citation.Iasp91)})",
            ImageSettings.InvertedVelocities =>
                $"each station's median profile over the mantle of iasp91 ({cited.Cite(Citation.Iasp91)})",
            _ => $"the speeds of {image.Velocities}",
        };
        yield return $"For the image, {Names.Count(image.RfCount, noun)} from {Names.Count(image.StationCount, "station")} "
            + $"were converted to depth as plane waves in a sphere, with {speeds}.";

        string how =
            ccp.Stack == StackKind.Linear
                ? "linearly"
                : $"with phase weighting ({cited.Cite(Citation.PhaseWeighting)})";
        yield return $"They were stacked {how}{Bins(image.Images[0].Bins, ccp, cited)}.";
        yield return $"The Moho was sought between {image.MohoRange.TopKm:0} and {image.MohoRange.BottomKm:0} km, "
            + (
                image.Images[0].Conversion == Conversion.Ps
                    ? "as the peak of Ps on the surface that Ps, PpPs and PpSs+PsPs together support best. "
                    : "as the peak of Sp on the surface that it supports best, and the strongest drop in speed likewise beneath it. "
            )
            + $"Its errors are one standard deviation of {ccp.Resamples} bootstrap resamples of the earthquakes, "
            + "and take the speeds as exact.";
    }

    private static string Bins(BinLayout bins, CcpSettings ccp, Bibliography cited)
    {
        if (bins is SiteBin)
            return "";
        string size =
            ccp.BinSize == BinSize.Fixed
                ? $"with a radius of {bins.RadiusKm:0.#} km"
                : $"with tapered weights over the Fresnel zone at {ccp.FresnelPeriodS} s, or over {bins.RadiusKm:0.#} km if that is more";
        return $" by common conversion point ({cited.Cite(Citation.Ccp)}), in bins {bins.SpacingKm} km apart {size}";
    }
}
