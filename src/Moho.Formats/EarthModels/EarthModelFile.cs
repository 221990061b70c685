using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.EarthModels;

/// <summary>
/// TauP's <c>.tvel</c> and <c>.nd</c>: rows that begin with depth, Vp and Vs. The first has two title lines; the
/// second names discontinuities between rows.
/// </summary>
internal static class EarthModelFile
{
    // Beyond these, a model is in other units.
    private const double MaxDepthKm = 7000;
    private const double MaxVpKmS = 30;

    /// <summary>A standard model by its name, or else the model in that file.</summary>
    public static EarthModel Load(string nameOrPath)
    {
        if (StandardModels.Named(nameOrPath) is { } standard)
            return standard;
        if (!File.Exists(nameOrPath))
        {
            string names = string.Join(", ", StandardModels.Names);
            throw new UsageException($"The Earth model '{nameOrPath}' is neither a file nor one of {names}.");
        }
        try
        {
            return Parse(Path.GetFileName(nameOrPath), TextFile.Read(nameOrPath));
        }
        catch (BadFileException exception)
        {
            throw new UsageException($"{nameOrPath}: {exception.Message}", exception);
        }
    }

    /// <exception cref="BadFileException">No rock or fluid has its speeds.</exception>
    public static ModelNode WithPossibleSpeeds(ModelNode node)
    {
        if (node.Vp is <= 0 or > MaxVpKmS || node.Vs < 0 || node.Vs >= node.Vp)
        {
            throw new BadFileException(
                $"Vp {node.Vp} and Vs {node.Vs} are impossible. Speeds are in km/s, with Vs below Vp."
            );
        }
        return node;
    }

    private static EarthModel Parse(string name, string text)
    {
        List<ModelNode> nodes = [];
        foreach (var (index, line) in text.Split('\n').Index())
        {
            string[] words = WordsOf(line);
            bool isText = nodes.Count == 0 ? IsTitle(words) : NamesDiscontinuity(words);
            if (words.Length == 0 || isText)
                continue;
            try
            {
                nodes.Add(ReadNode(words, nodes.Count > 0 ? nodes[^1] : null));
            }
            catch (BadFileException exception)
            {
                throw new BadFileException($"Line {index + 1}: {exception.Message}", exception);
            }
        }

        if (nodes.Count < 2 || nodes[^1].DepthKm <= 0)
            throw new BadFileException("There are no rows of depth, Vp and Vs, as in a .tvel or .nd file.");
        return EarthModel.From(name, nodes);
    }

    /// <summary>
    /// Up to a comment. In a row with no decimal point, a comma with no space after it is a decimal comma.
    /// </summary>
    private static string[] WordsOf(string line)
    {
        string beforeComment = line.Split(["#", "//"], StringSplitOptions.None)[0];
        string row = beforeComment.Replace(", ", " ").Replace('"', ' ');
        char[] separators = row.Contains('.') ? [' ', '\t', ';', ','] : [' ', '\t', ';'];
        return row.Split(separators, StringSplitOptions.RemoveEmptyEntries);
    }

    private static bool IsTitle(string[] words) => words.Length < 3 || words.Any(HasLetters);

    private static bool NamesDiscontinuity(string[] words) => words.All(HasLetters);

    /// <summary>The E of an exponent does not count.</summary>
    private static bool HasLetters(string word) =>
        word.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));

    private static ModelNode ReadNode(string[] words, ModelNode? above)
    {
        double Column(int index, string name) => new Field(name, words.ElementAtOrDefault(index)).RequiredNumber();
        ModelNode node = new(Column(0, "depth"), Column(1, "Vp"), Column(2, "Vs"));
        bool isOutOfOrder = above is null ? node.DepthKm != 0 : node.DepthKm < above.Value.DepthKm;
        if (isOutOfOrder || node.DepthKm > MaxDepthKm)
            throw new BadFileException($"depth {node.DepthKm} is out of order. Depths are in km, and grow from 0.");
        return WithPossibleSpeeds(node);
    }
}
