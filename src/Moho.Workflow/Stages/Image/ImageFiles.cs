using System.Text.RegularExpressions;
using Moho.Formats;
using Moho.Seismology.Imaging;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Storage;

namespace Moho.Workflow.Stages.Image;

/// <summary>The survey's folder <c>image</c>, which shows the images that hold and no others.</summary>
internal sealed partial class ImageFiles() : ArrayStep("image-files")
{
    public const string VolumeName = "volume.nc";
    public const string MohoMapName = "moho-map.csv";

    public override bool IsView => true;

    /// <summary>Whether it is one of these files, or a draft of one. The folder may hold the user's own too.</summary>
    public static bool Has(Survey survey, string path) =>
        Path.GetDirectoryName(path) == survey.ImageFolder && OwnName().IsMatch(Path.GetFileName(path));

    public static string SectionName(int index) => $"section{Suffix(index)}.csv";

    public static string MohoName(int index) => $"moho{Suffix(index)}.csv";

    public override IEnumerable<Step> Follows(MohoSettings settings) => [ImageStage.Images];

    public override IEnumerable<string> Files(Survey survey) =>
        Directory.Exists(survey.ImageFolder)
            ? [.. Directory.GetFiles(survey.ImageFolder).Where(path => Has(survey, path)).Order(StringComparer.Ordinal)]
            : [];

    public override void Withdraw(Survey survey)
    {
        foreach (string path in Files(survey))
            File.Delete(path);
    }

    protected override ArrayResult Make(StepWork work)
    {
        string PathOf(string name) => Path.Combine(work.Survey.ImageFolder, name);

        Withdraw(work.Survey);
        SurveyImage? image = work.Results.Read<SurveyImage>(ImageStage.Images);
        foreach (var (index, section) in (image?.Sections ?? []).Index())
        {
            AtomicFile.WriteText(PathOf(SectionName(index)), output => ImageTables.WriteSection(section, output));
            AtomicFile.WriteText(PathOf(MohoName(index)), output => ImageTables.WriteMoho(section, output));
        }

        if (image?.Volume is { } volume)
        {
            AtomicFile.Write(PathOf(VolumeName), output => VolumeFile.Write(volume, output));
            AtomicFile.WriteText(PathOf(MohoMapName), output => ImageTables.WriteMoho(volume, output));
        }
        return new();
    }

    /// <summary>The first section's files have none.</summary>
    private static string Suffix(int index) => index == 0 ? "" : $"-{ProfileLine.Letter(index).ToLowerInvariant()}";

    [GeneratedRegex(@"^((section|moho)(-[b-y])?\.csv|moho-map\.csv|volume\.nc)(\.[0-9a-f]{32}\.tmp)?$")]
    private static partial Regex OwnName();
}
