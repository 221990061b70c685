namespace Moho.Reports.Report;

/// <summary>The works that a text has cited so far.</summary>
internal sealed class Bibliography
{
    private readonly HashSet<Citation> _cited = [];

    /// <summary>"Zhu and Kanamori, 2000", to stand in brackets.</summary>
    public string Cite(Citation citation)
    {
        _cited.Add(citation);
        return $"{citation.Authors}, {citation.Year}";
    }

    /// <summary>"Zhu and Kanamori (2000)", to stand in the sentence.</summary>
    public string Name(Citation citation)
    {
        _cited.Add(citation);
        return $"{citation.Authors} ({citation.Year})";
    }

    public Html ToHtml()
    {
        IEnumerable<string> references = _cited.Select(citation => citation.Reference).Order(StringComparer.Ordinal);
        Html items = Html.Each(references, reference => Html.Of($"<li>{reference}</li>"));
        return $"""<ul class="references">{items}</ul>""";
    }
}
