using System.Globalization;
using System.Text.RegularExpressions;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Text;

/// <summary>
/// A named piece of text, from a table or from XML, and the ways to read it. Blank reads as null; nonsense is an error
/// that names the field.
/// </summary>
/// <param name="Dates">What the rest of the file shows about dates such as 01/02/2024.</param>
/// <param name="DecimalCommas">Whether the file has any, so that 62.914 may be a whole number.</param>
internal readonly partial record struct Field(
    string Name,
    string? Raw,
    DateOrder Dates = DateOrder.Unknown,
    bool DecimalCommas = false
)
{
    private static readonly string[] TrueWords =
        "TRUE T YES Y 1 1.0 1,0 GOOD KEEP KEPT ACCEPT ACCEPTED WAHR VRAI VERDADERO".Split(' ');
    private static readonly string[] FalseWords = "FALSE F NO N 0 0.0 0,0 BAD REJECT REJECTED FALSCH FAUX FALSO".Split(
        ' '
    );

    public string Text => Raw?.Trim().Trim('\0') ?? "";

    /// <summary>A name or code, without the apostrophe that keeps a spreadsheet from running it.</summary>
    public string Code => Text.TrimStart('\'');

    public bool IsBlank =>
        Text.ToUpperInvariant() is "" or "NAN" or "NONE" or "NULL" or "NA" or "N/A" or "#N/A" or "-" or "--" or "NAT";

    public static Position Position(Field latitude, Field longitude)
    {
        Position position = new(latitude.Degrees("N", "S"), longitude.Degrees("E", "W"));
        if (!position.IsValid)
        {
            throw new BadFileException(
                $"latitude {latitude.Text} and longitude {longitude.Text} are no place on Earth."
            );
        }
        return position;
    }

    /// <summary>A single comma is a decimal comma, unless it could as well separate thousands.</summary>
    /// <param name="canReachThousands">
    /// False for a quantity, such as a latitude, in which 12,345 can only be a fraction.
    /// </param>
    public double? Number(bool canReachThousands = false)
    {
        if (IsBlank)
            return null;
        if (canReachThousands && Thousands().IsMatch(DecimalCommas ? Text.Replace('.', ',') : Text))
        {
            throw new BadFileException(
                $"{Name} '{Text}' could have a decimal mark or a thousands separator. "
                    + "Write it with neither, or as 1.2345e4."
            );
        }

        string text = Text.Replace(',', '.');
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        if (!isNumber || !double.IsFinite(value))
            throw new BadFileException($"{Name} '{Text}' is not a number.");
        return value;
    }

    public double RequiredNumber(bool canReachThousands = false) => Number(canReachThousands) ?? throw Missing();

    /// <summary>UTC unless it has an offset.</summary>
    public Instant? Time() => IsBlank ? null : TimeText.Parse(this);

    /// <summary>For an option or a setting, where nonsense is the user's slip and no file's fault.</summary>
    public Instant? TypedTime()
    {
        try
        {
            return Time();
        }
        catch (BadFileException exception)
        {
            throw new UsageException(exception.Message, exception);
        }
    }

    public Instant RequiredTime() => Time() ?? throw Missing();

    public bool? Truth()
    {
        if (IsBlank)
            return null;
        string word = Text.ToUpperInvariant();
        if (TrueWords.Contains(word))
            return true;
        if (FalseWords.Contains(word))
            return false;
        throw new BadFileException($"{Name} '{Text}' is neither true nor false.");
    }

    /// <summary>A signed number, or one with its hemisphere, such as 33.9°S.</summary>
    private double Degrees(string positive, string negative)
    {
        Match match = Coordinate().Match(Text);
        if (!match.Success)
            return RequiredNumber();

        double degrees = (this with { Raw = match.Groups["number"].Value }).RequiredNumber();
        string hemisphere = (match.Groups["before"].Value + match.Groups["after"].Value).ToUpperInvariant();
        if (hemisphere == "")
            return degrees;
        if (degrees < 0 || (hemisphere != positive && hemisphere != negative))
            throw new BadFileException($"{Name} '{Text}' has the wrong hemisphere's letter, or a sign as well.");
        return hemisphere == positive ? degrees : -degrees;
    }

    private BadFileException Missing() => new($"{Name} is missing.");

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2},\d{3}$")]
    private static partial Regex Thousands();

    [GeneratedRegex(
        @"^(?<before>[NSEW])?\s*(?<number>[-+]?[\d.,]+)\s*°?\s*(?<after>[NSEW])?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Coordinate();
}
