using Moho.Reports.Report.Parts;
using Moho.Seismology;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Settings;
using Moho.Workflow.Stages.Compute;
using Moho.Workflow.Stages.Hk;
using Moho.Workflow.Storage;

namespace Moho.Reports.Report;

/// <summary>One station's page: a header, each stage's sections, its input, and what was skipped.</summary>
internal sealed class StationPage
{
    /// <summary>The way from the page to the report's folder.</summary>
    private const string Root = "../";

    private readonly Survey _survey;

    public StationPage(StationResults results, Survey survey, ReportSettings settings, PageFigures figures)
    {
        _survey = survey;
        Results = results;
        Settings = settings;
        Figures = figures;
        Summary = StationSummary.Read(results, survey);
        Rfs = results.ReadRfs();
        Usable = HkResults.Usable(Rfs);
        Sections = new(Usable.Count > 0 ? Usable : Rfs, Summary.Best?.Crust, figures);
    }

    public StationResults Results { get; }

    public ReportSettings Settings { get; }

    public PageFigures Figures { get; }

    public StationSummary Summary { get; }

    public List<StoredRf> Rfs { get; }

    /// <summary>Those that H and κ come from.</summary>
    public List<StoredRf> Usable { get; }

    /// <summary>Draws record sections, all at one scale.</summary>
    public StationSections Sections { get; }

    public Html ToHtml()
    {
        IEnumerable<ReportPart> parts = ReportPart.Of(_survey).OrderByDescending(part => part.Leads);
        PageSection[] sections =
        [
            .. parts.SelectMany(part => part.OnStationPage(this)),
            new("input", "Input", InputSection.Of(Results.Read(ComputeStage.Computation))),
            new("skipped", "Skipped", Skipped()),
        ];
        return Layout.Page(Summary.Station.ToString(), Root, Header(), sections);
    }

    private Html Header()
    {
        Html kept = Layout.Tile("RFs kept", $"{Summary.Counts.Kept:N0}", $"of {Summary.Counts.All:N0}");
        return $"""
            <div><h1>{Summary.Station}</h1><p class="lead">{Place()}{Period()} {Layout.Flags(Summary.Best)}</p></div>
            <dl class="tiles">{CrustTiles()}{kept}</dl>
            """;
    }

    private string Place()
    {
        if (Summary.Position is not { } position)
            return "Position unknown";
        double longitude = Math.IEEERemainder(position.Longitude, 360);
        char northOrSouth = position.Latitude < 0 ? 'S' : 'N';
        char eastOrWest = longitude < 0 ? 'W' : 'E';
        return $"{Math.Abs(position.Latitude):0.000}° {northOrSouth}, {Math.Abs(longitude):0.000}° {eastOrWest}";
    }

    private string Period()
    {
        if (Rfs.Count == 0)
            return "";
        DateTime first = Rfs[0].Event.Origin.ToDateTime();
        DateTime last = Rfs[^1].Event.Origin.ToDateTime();
        return $" · {first:yyyy-MM-dd} to {last:yyyy-MM-dd}";
    }

    private Html? CrustTiles()
    {
        if (Summary.Best is not { } best)
            return null;
        Html thickness = Layout.Tile("Thickness H", $"{best.Crust.ThicknessKm:0.0}", $"± {best.HErrorKm:0.0} km");
        Html kappa = Layout.Tile("Vp/Vs κ", $"{best.Crust.Kappa:0.000}", $"± {best.KappaError:0.000}");
        return $"{thickness}{kappa}";
    }

    private Html? Skipped()
    {
        SkippedTable skipped = new();
        foreach (SkippedInput row in Results.ReadSkipped())
            skipped.Add(Names.Word(row.Why.Cause), row.Source, row.Why.Reason);
        return skipped.ToHtml(Root);
    }
}
