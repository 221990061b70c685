using System.Numerics;
using System.Text.RegularExpressions;
using Moho.Formats.Text;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;

namespace Moho.Formats.Stations;

/// <summary>
/// SAC's files of poles and zeros: the response to displacement, in rad/s. A file may hold several, each after comments
/// that name its channel and its epoch. Without those, the file's name gives the channel.
/// </summary>
internal static partial class SacPolesAndZeros
{
    /// <summary>The format has no sensitivity, so the response's size at this frequency stands for it.</summary>
    private const double SensitivityHz = 1;

    public static bool Recognises(string head) => RootCount().IsMatch(head);

    public static FileContents Read(InputFile file)
    {
        List<ChannelEpoch> epochs = [];
        HashSet<string> problems = [];
        foreach (Block block in Blocks(TextFile.Decode(file.ReadAll())))
        {
            try
            {
                epochs.Add(EpochOf(block, Path.GetFileName(file.Path)));
            }
            catch (BadFileException exception)
            {
                problems.Add(exception.Message);
            }
        }

        if (epochs.Count == 0)
            throw new BadFileException(problems.FirstOrDefault() ?? "The file has no poles and zeros.");
        return new("SAC poles and zeros") { Channels = epochs, Problems = [.. problems] };
    }

    /// <summary>A response ends where a keyword comes again, or where comments follow a whole one.</summary>
    private static IEnumerable<Block> Blocks(string text)
    {
        Block block = new();
        using StringReader lines = new(text);
        while (lines.ReadLine()?.Trim() is { } line)
        {
            if (line == "")
                continue;
            Match comment = NamedComment().Match(line);
            string[] words = line.Split(default(char[]), 4, StringSplitOptions.RemoveEmptyEntries);
            if (comment.Success ? block.HasRoots && block.HasConstant : block.Has(words[0]))
            {
                yield return block;
                block = new();
            }

            if (comment.Success)
                block.AddComment(comment);
            else if (line[0] is not ('*' or '#'))
                block.AddLine(words);
        }

        if (block.HasRoots)
            yield return block;
    }

    private static ChannelEpoch EpochOf(Block block, string fileName)
    {
        if (!block.HasConstant)
            throw new BadFileException("The poles and zeros have no CONSTANT. The file may be cut short.");
        PolesAndZeros shape = new(block.Zeros(), block.Poles(), Sign: 1);
        double sensitivity = block.Constant * shape.At(SensitivityHz).Magnitude;
        if (!double.IsNormal(sensitivity))
            throw new BadFileException("The poles, zeros and CONSTANT give no response.");

        Match name = SeedName().Match(fileName.ToUpperInvariant());
        ChannelId channel = ChannelOf(block, name);
        Instant start = TimeOf(block["START"], name.Groups["start"].Value) ?? Instant.Earliest;
        Instant end = TimeOf(block["END"], name.Groups["end"].Value) ?? Instant.Latest;
        Position position = new(block["LATITUDE"].Number() ?? double.NaN, block["LONGITUDE"].Number() ?? double.NaN);
        string unit = block["INPUT UNIT"].Text;
        return new(channel, start, end, position, block["AZIMUTH"].Number(), DipOf(block, channel), sensitivity)
        {
            ElevationM = StationHeights.ElevationM(block["ELEVATION"]),
            SensorDepthM = StationHeights.SensorDepthM(block["DEPTH"]),
            Response = new(unit == "" ? "m" : unit, SensitivityHz, shape),
            Format = InventoryFormat.PolesAndZeros,
        };
    }

    private static ChannelId ChannelOf(Block block, Match name)
    {
        string Part(string key) => block[key].Raw?.Trim() ?? name.Groups[key].Value;

        if (Part("STATION") == "" || Part("CHANNEL") == "")
        {
            throw new BadFileException(
                "Nothing says which channel these poles and zeros belong to. "
                    + "Name the file SAC_PZs_NET_STA_CHA or SACPZ.NET.STA.LOC.CHA."
            );
        }

        bool hasLocation = block["LOCATION"].Raw is not null || name.Groups["LOCATION"].Success;
        string location = hasLocation ? Part("LOCATION").Trim('-', '_') : "*";
        return new(new(Part("NETWORK"), Part("STATION")), location, Part("CHANNEL"));
    }

    private static Instant? TimeOf(Field inComment, string inName)
    {
        string text = inComment.IsBlank ? inName : inComment.Text;
        if (DayOfYearTime.Matches(text))
            return DayOfYearTime.Parse(text);
        return text.StartsWith("No ", StringComparison.OrdinalIgnoreCase) ? null : inComment.Time();
    }

    /// <summary>
    /// Some writers measure DIP from the horizontal, and others from up. Only a vertical reads the same either way.
    /// </summary>
    private static double? DipOf(Block block, ChannelId channel) =>
        (channel.Component, block["DIP"].Number()) switch
        {
            ('Z', 0 or -90) => -90,
            ('Z', 90 or 180) => 90,
            _ => null,
        };

    [GeneratedRegex(@"^[ \t]*(ZEROS|POLES)[ \t]+[0-9]+[ \t]*$", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex RootCount();

    /// <summary>Such as <c>* STATION (KSTNM): ANMO</c>.</summary>
    [GeneratedRegex(@"^\*\s{0,9}(?<key>[A-Za-z][A-Za-z ]{0,30})(\([A-Za-z]{1,9}\))?\s{0,30}:(?<value>.*)")]
    private static partial Regex NamedComment();

    /// <summary>As rdseed names its files, or with NET.STA.LOC.CHA anywhere.</summary>
    [GeneratedRegex(
        "^SAC_?PZS?_(?<NETWORK>[A-Z0-9]*)_(?<STATION>[A-Z0-9]+)_(?<CHANNEL>[A-Z0-9]{3})"
            + "(_(?<LOCATION>__|[A-Z0-9-]{0,2})(_(?<start>[0-9.]{8,})_(?<end>[0-9.]{8,}))?(?![A-Z0-9]))?"
            + @"|(^|[._])(?<NETWORK>[A-Z0-9]{1,2})\.(?<STATION>[A-Z0-9]{2,5})\.((?<LOCATION>[A-Z0-9_-]{0,2})\.)?"
            + "(?<CHANNEL>[A-Z][HLNP][A-Z0-9])($|[._])"
    )]
    private static partial Regex SeedName();

    /// <summary>The lines of one response.</summary>
    private sealed class Block
    {
        private const string ZerosKey = "ZEROS";
        private const string PolesKey = "POLES";
        private const string ConstantKey = "CONSTANT";

        private readonly Dictionary<string, string> _fields = new(StringComparer.OrdinalIgnoreCase);
        private readonly List<string[]> _zeros = [];
        private readonly List<string[]> _poles = [];
        private List<string[]>? _open;

        public bool HasRoots => Has(ZerosKey) || Has(PolesKey);

        public bool HasConstant => Has(ConstantKey);

        public double Constant => this[ConstantKey].RequiredNumber();

        public Field this[string key] => new(key, _fields.GetValueOrDefault(key));

        public bool Has(string key) => _fields.ContainsKey(key);

        public void AddComment(Match comment)
        {
            string key = comment.Groups["key"].Value.Trim().ToUpperInvariant();
            if (key is not (ZerosKey or PolesKey or ConstantKey))
                _fields[key == "COMPONENT" ? "CHANNEL" : key] = comment.Groups["value"].Value;
        }

        public void AddLine(string[] words)
        {
            string key = words[0].ToUpperInvariant();
            if (key is ZerosKey or PolesKey or ConstantKey)
                _fields[key] = words.ElementAtOrDefault(1) ?? "";
            else if (_open?.Count <= ResponseStages.MaxRoots)
                _open.Add(words);

            _open = key switch
            {
                ZerosKey => _zeros,
                PolesKey => _poles,
                ConstantKey => null,
                _ => _open,
            };
        }

        public Complex[] Zeros() => Roots(ZerosKey, _zeros);

        public Complex[] Poles() => Roots(PolesKey, _poles);

        /// <summary>Those that are counted but not listed lie at the origin.</summary>
        private Complex[] Roots(string key, List<string[]> lines)
        {
            double count = this[key].Number() ?? 0;
            if (count < lines.Count || count > ResponseStages.MaxRoots)
                throw new BadFileException($"{key} {count} is followed by {lines.Count} lines.");

            var roots = new Complex[(int)count];
            foreach (var (i, words) in lines.Index())
            {
                Field real = new($"A real part under {key}", words[0]);
                Field imaginary = new($"An imaginary part under {key}", words.ElementAtOrDefault(1));
                roots[i] = new(real.RequiredNumber(), imaginary.RequiredNumber());
            }

            return roots;
        }
    }
}
