using System.Globalization;
using System.Text;
using Moho.Formats.MiniSeed;

namespace Moho.Formats.Stations;

/// <summary>
/// A volume of SEED 2.x, dataless or full. Its control headers are records of one length, over which blockettes run on.
/// </summary>
internal sealed class SeedVolume
{
    /// <summary>A record begins with six digits, a letter for its kind, and a star if it continues the last.</summary>
    private const int RecordHeadLength = 8;

    private const int KindAt = 6;

    /// <summary>A blockette begins with three digits for its type and four for its length.</summary>
    private const int BlocketteHeadLength = 7;

    private readonly InputFile _file;
    private readonly int _recordLength;
    private long _nextRecord;
    private string _record = "";
    private int _position;
    private bool _reachedData;

    private SeedVolume(InputFile file, int recordLength)
    {
        _file = file;
        _recordLength = recordLength;
    }

    public static bool Recognises(ReadOnlySpan<byte> head) => RecordLengthIn(head) is not null;

    public static FileContents Read(InputFile file)
    {
        SeedVolume volume = new(file, RecordLengthIn(file.Head)!.Value);
        SeedStations stations = new();
        try
        {
            while (volume.NextBlockette() is { } blockette)
                stations.Add(blockette);
            stations.EndChannel();
        }
        catch (BadFileException exception)
        {
            stations.Problems.Add($"The SEED headers are damaged, and were read only in part. {exception.Message}");
        }

        if (volume._reachedData || (stations.Problems.Count > 0 && volume.SkipToData()))
        {
            FileContents data = MiniSeedReader.Read(file);
            return data with { Channels = stations.Epochs, Problems = [.. data.Problems, .. stations.Problems] };
        }

        if (stations.Epochs.Count == 0)
            throw new BadFileException(stations.Problems.FirstOrDefault() ?? "The dataless SEED file has no channels.");
        return new("Dataless SEED") { Channels = stations.Epochs, Problems = [.. stations.Problems] };
    }

    /// <summary>From the blockette that identifies the volume, which is not always its first.</summary>
    private static int? RecordLengthIn(ReadOnlySpan<byte> head)
    {
        const int ExponentAt = 11;
        if (head.Length < RecordHeadLength || head[KindAt] != 'V' || Digits(Text(head[..KindAt])) is null)
            return null;

        ReadOnlySpan<char> rest = Text(head[RecordHeadLength..]);
        while (rest.Length >= ExponentAt + 2 && Digits(rest[3..BlocketteHeadLength]) is { } length)
        {
            if (Digits(rest[..3]) is 5 or 8 or 10)
                return Digits(rest.Slice(ExponentAt, 2)) is int exponent and >= 8 and <= 16 ? 1 << exponent : null;
            rest = rest[Math.Clamp(length, BlocketteHeadLength, rest.Length)..];
        }

        return null;
    }

    private static string Text(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes);

    private static int? Digits(ReadOnlySpan<char> text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null;

    /// <summary>Null after the last control header.</summary>
    private SeedBlockette? NextBlockette()
    {
        while (!_record.AsSpan(_position).ContainsAnyExcept(" \0\r\n"))
        {
            if (!NextRecord())
                return null;
        }

        string head = Take(BlocketteHeadLength);
        int? type = Digits(head.AsSpan(0, 3));
        int? length = Digits(head.AsSpan(3));
        if (type is null || length is null or < BlocketteHeadLength)
        {
            throw new BadFileException(
                $"Record {_nextRecord / _recordLength} has no blockette where one should begin."
            );
        }
        return new(type.Value, Take(length.Value - BlocketteHeadLength));
    }

    private string Take(int count)
    {
        StringBuilder text = new(count);
        while (text.Length < count)
        {
            if (_position == _record.Length && !NextRecord())
                throw new BadFileException("The file is cut short inside a blockette.");
            int taken = Math.Min(count - text.Length, _record.Length - _position);
            text.Append(_record, _position, taken);
            _position += taken;
        }

        return text.ToString();
    }

    /// <summary>Moves to the next record of abbreviations or of stations. False at the data, or at the end.</summary>
    private bool NextRecord()
    {
        while (!_reachedData && _nextRecord + RecordHeadLength < _file.Length)
        {
            byte[] bytes = _file.Read(_nextRecord, _recordLength);
            _nextRecord += _recordLength;
            char kind = (char)bytes[KindAt];
            _reachedData = kind is 'D' or 'R' or 'Q' or 'M';
            if (kind is 'A' or 'S')
            {
                _record = Text(bytes.AsSpan(RecordHeadLength));
                _position = 0;
                return true;
            }
        }

        return false;
    }

    private bool SkipToData()
    {
        while (NextRecord())
            _position = _record.Length;
        return _reachedData;
    }
}
