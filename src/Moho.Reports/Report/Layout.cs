using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Reports.Report;

/// <summary>A part of a page, with a heading and a link in the bar at the top.</summary>
/// <param name="Body">Null leaves the section out.</param>
internal sealed record PageSection(string Id, string Heading, Html? Body);

/// <summary>What the overview and the stations' pages have in common.</summary>
internal static class Layout
{
    /// <param name="root">The way from the page to the report's folder.</param>
    public static Html Page(string title, string root, Html header, PageSection[] sections)
    {
        var shown = sections.Where(section => section.Body is not null).ToList();
        Html? back = Html.If(root != "", $"""<a href="{root}index.html#stations">← All stations</a>""");
        Html contents = Html.Each(shown, section => SectionLink(section.Id, section.Heading));
        Html body = Html.Each(shown, section => Section(section.Id, section.Heading, section.Body));
        return $"""
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title} · Moho</title>
            <link rel="icon" href="data:,">
            <link rel="stylesheet" href="{root}assets/moho.css">
            <link rel="stylesheet" href="{root}assets/report.css">
            <script defer src="{root}assets/report.js"></script>
            </head>
            <body data-name="{title}">
            <nav class="bar"><a class="brand" href="{root}index.html">Moho</a>{back}
            <span class="gap"></span>{contents}</nav>
            <main>
            <header>{header}</header>
            {body}
            </main>
            </body>
            </html>

            """;
    }

    /// <summary>A figure of a page's header, in large type.</summary>
    public static Html Tile(string label, string value, string detail = "") =>
        $"<div><dt>{label}</dt><dd>{value} <small>{detail}</small></dd></div>";

    /// <summary>A table's cell, empty for null.</summary>
    public static Html Number(double? value, string format) =>
        $"""<td class="number">{value?.ToString(format, null)}</td>""";

    /// <summary>H, κ and the flags.</summary>
    public static Html Cells(CrustEstimate estimate)
    {
        Html thickness = NumberWithError(estimate.Crust.ThicknessKm, estimate.HErrorKm, "0.0");
        Html kappa = NumberWithError(estimate.Crust.Kappa, estimate.KappaError, "0.000");
        return $"{thickness}{kappa}<td>{Flags(estimate)}</td>";
    }

    public static Html Flags(CrustEstimate? estimate) =>
        Html.Each(Split(estimate?.Warnings ?? CrustWarning.None), Flag);

    /// <summary>What each of these estimates' flags means. Null if they have none.</summary>
    public static Html? Key(IEnumerable<CrustEstimate> estimates)
    {
        CrustWarning raised = estimates.Aggregate(CrustWarning.None, (all, estimate) => all | estimate.Warnings);
        CrustWarning[] flags = Split(raised);
        if (flags.Length == 0)
            return null;
        return $"""<dl class="key">{Html.Each(flags, Definition)}</dl>""";
    }

    private static Html SectionLink(string id, string heading) => $"""<a href="#{id}">{heading}</a>""";

    private static Html Section(string id, string heading, Html? body) =>
        $"""<section id="{id}"><h2>{heading}</h2>{body}</section>""";

    private static Html NumberWithError(double value, double error, string format)
    {
        Html plusOrMinus = $"""<small class="error">± {error.ToString(format, null)}</small>""";
        return $"""<td class="number">{value.ToString(format, null)} {plusOrMinus}</td>""";
    }

    private static CrustWarning[] Split(CrustWarning flags) =>
        [.. Enum.GetValues<CrustWarning>().Where(flag => flag != CrustWarning.None && flags.HasFlag(flag))];

    private static Html Definition(CrustWarning flag) => $"<dt>{Flag(flag)}</dt><dd>{Glossary.Of(flag)}</dd>";

    /// <summary>A flag that casts doubt on an estimate looks different from one that only remarks on it.</summary>
    private static Html Flag(CrustWarning flag)
    {
        CrustEstimate withOnlyThisFlag = new("", default, 0, 0, 0, flag);
        string style = withOnlyThisFlag.IsSound ? "remark" : "flag";
        return $"""<span class="{style}" title="{Glossary.Of(flag)}">{Names.Word(flag)}</span> """;
    }
}
