using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.EarthModels;

/// <summary>TauP's <c>.tvel</c> and <c>.nd</c>: rows that begin with depth, Vp and Vs. The first has two title lines; the second names discontinuities between rows.</summary>
internal static class EarthModelFile
{
    /// <summary>A standard model by its name, or else the model in that file.</summary>
    public static EarthModel Load(string nameOrPath)
    {
        if (StandardModels.Named(nameOrPath) is { } standard)
            return standard;
        if (!File.Exists(nameOrPath))
        {
            throw new UsageException(
                $"The Earth model '{nameOrPath}' is neither a file nor one of {string.Join(", ", StandardModels.Names)}."
            );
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

    private static EarthModel Parse(string name, string text)
    {
        List<ModelNode> nodes = [];
        foreach (var (index, line) in text.Split('\n').Index())
        {
            string row = line.Split(["#", "//"], StringSplitOptions.None)[0].Replace(", ", " ").Replace('"', ' ');
            string[] words = row.Split(
                row.Contains('.') ? [' ', '\t', ';', ','] : [' ', '\t', ';'],
                StringSplitOptions.RemoveEmptyEntries
            );
            static bool IsWord(string word) => word.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));
            if (words.Length == 0 || (nodes.Count == 0 ? words.Length < 3 || words.Any(IsWord) : words.All(IsWord)))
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

        return nodes is [_, .., { DepthKm: > 0 }]
            ? EarthModel.From(name, nodes)
            : throw new BadFileException("There are no rows of depth, Vp and Vs, as in a .tvel or .nd file.");
    }

    private static ModelNode ReadNode(string[] words, ModelNode? above)
    {
        double Column(int index, string name) => new Field(name, words.ElementAtOrDefault(index)).RequiredNumber();
        ModelNode node = new(Column(0, "depth"), Column(1, "Vp"), Column(2, "Vs"));
        if (above is null ? node.DepthKm != 0 : node.DepthKm < above.Value.DepthKm || node.DepthKm > 7000)
            throw new BadFileException($"depth {node.DepthKm} is out of order. Depths are in km, and grow from 0.");
        if (node.Vp is <= 0 or > 30 || node.Vs < 0 || node.Vs >= node.Vp)
        {
            throw new BadFileException(
                $"Vp {node.Vp} and Vs {node.Vs} are impossible. Speeds are in km/s, with Vs below Vp."
            );
        }
        return node;
    }
}
