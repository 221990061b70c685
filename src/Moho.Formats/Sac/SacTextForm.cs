using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Moho.Formats.Packed;
using Moho.Formats.Text;

namespace Moho.Formats.Sac;

/// <summary>
/// SAC's alphanumeric form: 14 lines of floats, 8 of integers, 8 of text, and then the samples. It is turned into the
/// binary form in memory, and read as that.
/// </summary>
internal static partial class SacTextForm
{
    private const int Floats = 70;
    private const int Integers = 40;
    private const int NumberLines = 22;
    private const int TextLines = 8;
    private const int TextLineLength = 24;

    /// <summary>Far above any real file, and low enough that its text fits in memory.</summary>
    private const int MaxMegabytes = 128;

    /// <summary>Such a file begins with lines of five numbers, many of which are SAC's value for "unset".</summary>
    public static bool Recognises(string head)
    {
        if (head.AsSpan().Count("-12345") < 10)
            return false;
        string[] lines = head.TrimStart().Split('\n', 4);
        return lines.Length == 4 && lines[..3].All(line => Word().Count(line) == 5 && OnlyNumbers().IsMatch(line));
    }

    public static FileContents Read(InputFile file, ReadOptions options)
    {
        string address = FileAddress.OfSacText(file.Address);
        using InputFile binary = new(file.Path, address, new MemoryBytes(ToBinary(file)));
        FileContents contents = SacReader.Read(binary, options);
        return contents.FoundAt(address) with { Format = "SAC, as text" };
    }

    public static byte[] ToBinary(InputFile file)
    {
        if (file.Length > MaxMegabytes << 20)
            throw new BadFileException($"The SAC text is over {MaxMegabytes} MB. Convert it with SAC's CONVERT.");
        string[] lines = TextFile.Decode(file.ReadAll()).TrimStart().Split('\n', NumberLines + TextLines + 1);
        if (lines.Length <= NumberLines + TextLines)
            throw new BadFileException("The SAC file is cut short inside its header.");

        List<double> numbers = [];
        ForEachNumber(string.Join('\n', lines[..NumberLines]), numbers.Add);
        if (numbers.Count != Floats + Integers)
        {
            throw new BadFileException(
                $"The header of the SAC text has {numbers.Count} numbers, where {Floats + Integers} belong."
            );
        }

        List<float> samples = [];
        ForEachNumber(lines[^1], sample => samples.Add((float)sample));
        CheckCount(samples.Count, numbers);

        // Only version 7 has numbers after its samples, and the header holds those too.
        numbers[(int)SacInt.NvHdr] = 6;
        float[] floats = [.. numbers[..Floats].Select(number => (float)number)];
        int[] integers = [.. numbers[Floats..].Select(number => (int)number)];
        string text = string.Concat(lines[NumberLines..^1].Select(TextFields));
        return
        [
            .. MemoryMarshal.AsBytes(floats.AsSpan()),
            .. MemoryMarshal.AsBytes(integers.AsSpan()),
            .. Encoding.Latin1.GetBytes(text),
            .. MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(samples)),
        ];
    }

    /// <summary>Too few samples, and the second column of x-y data, are reported as for the binary form.</summary>
    private static void CheckCount(int count, List<double> header)
    {
        double promised = header[(int)SacInt.NPts];
        if (count > promised && header[(int)SacInt.LEven] != 0 && header[(int)SacInt.NvHdr] != 7)
            throw new BadFileException($"The SAC text's header promises {promised} samples, and it holds {count}.");
    }

    /// <summary>Three fields of eight letters. An editor may have dropped the spaces at the line's end.</summary>
    private static string TextFields(string line)
    {
        if (line.TrimEnd().Length > TextLineLength || line.Contains('\t'))
            throw new BadFileException($"The SAC text has lost its columns in the header's line '{Shortened(line)}'.");
        return line.PadRight(TextLineLength)[..TextLineLength];
    }

    private static void ForEachNumber(string text, Action<double> take)
    {
        foreach (ValueMatch match in Word().EnumerateMatches(text))
        {
            ReadOnlySpan<char> word = text.AsSpan(match.Index, match.Length);
            if (!double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
                throw new BadFileException($"The SAC text has '{Shortened(word)}' where a number belongs.");
            take(number);
        }
    }

    private static string Shortened(ReadOnlySpan<char> text) => text[..Math.Min(text.Length, 30)].ToString();

    /// <summary>A number that fills its column touches the one before, so a minus sign also begins a word.</summary>
    [GeneratedRegex(@"\S([eE]-|[^\s-])*")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[\s0-9eE.+-]+$")]
    private static partial Regex OnlyNumbers();
}
