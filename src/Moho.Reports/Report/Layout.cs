using Moho.Seismology;
using Moho.Seismology.Stacking;

namespace Moho.Reports.Report;

/// <summary>What the overview and the stations' pages have in common.</summary>
internal static class Layout
{
    /// <param name="root">The way from the page to the report's folder.</param>
    /// <param name="sections">Those without a body are left out.</param>
    public static Html Page(
        string title,
        string root,
        Html header,
        params (string Id, string Heading, Html? Body)[] sections
    )
    {
        var shown = sections.Where(section => section.Body is not null).ToList();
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
            <nav class="bar"><a class="brand" href="{root}index.html">Moho</a>{Html.If(
                root != "",
                $"""<a href="{root}index.html#stations">← All stations</a>"""
            )}<span class="gap"></span>{Html.Each(shown, section =>
                Html.Of($"""<a href="#{section.Id}">{section.Heading}</a>""")
            )}</nav>
            <main>
            <header>{header}</header>
            {Html.Each(shown, section =>
                Html.Of($"""<section id="{section.Id}"><h2>{section.Heading}</h2>{section.Body}</section>""")
            )}
            </main>
            </body>
            </html>

            """;
    }

    public static Html Tile(string label, string value, string detail = "") =>
        $"<div><dt>{label}</dt><dd>{value} <small>{detail}</small></dd></div>";

    /// <summary>A table's cell, empty for null.</summary>
    public static Html Number(double? value, string format) =>
        $"""<td class="number">{value?.ToString(format, null)}</td>""";

    /// <summary>H, κ and the flags.</summary>
    public static Html Cells(CrustEstimate estimate) =>
        $"""
            <td class="number">{estimate.Crust.ThicknessKm:0.0} <small class="error">± {estimate.HErrorKm:0.0}</small></td><td class="number">{estimate.Crust.Kappa:0.000} <small class="error">± {estimate.KappaError:0.000}</small></td><td>{Flags(
                estimate
            )}</td>
            """;

    public static Html Flags(CrustEstimate? estimate) => Html.Each(Each(estimate?.Warnings ?? CrustWarning.None), Flag);

    /// <summary>What each of these flags means.</summary>
    public static Html? Key(IEnumerable<CrustEstimate> estimates) =>
        Each(estimates.Aggregate(CrustWarning.None, (all, estimate) => all | estimate.Warnings)) is [_, ..] flags
            ? Html.Of(
                $"""<dl class="key">{Html.Each(flags, flag => Html.Of($"<dt>{Flag(flag)}</dt><dd>{Glossary.Of(flag)}</dd>"))}</dl>"""
            )
            : null;

    private static CrustWarning[] Each(CrustWarning flags) =>
        [.. Enum.GetValues<CrustWarning>().Where(flag => flag != CrustWarning.None && flags.HasFlag(flag))];

    private static Html Flag(CrustWarning flag) =>
        $"""<span class="{(new CrustEstimate("", default, 0, 0, 0, flag).IsSound ? "remark" : "flag")}" title="{Glossary.Of(flag)}">{Names.Word(flag)}</span> """;
}
