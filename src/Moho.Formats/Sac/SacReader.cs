using Moho.Formats.Events;
using Moho.Seismology;
using Moho.Seismology.Earth;

namespace Moho.Formats.Sac;

/// <summary>Binary SAC, versions 6 and 7, in either byte order.</summary>
internal static class SacReader
{
    public static FileContents Read(InputFile file, ReadOptions options = default)
    {
        SacHeader header = ReadHeader(file);
        Instant start = TimeOf(header, SacFloat.B) ?? header.ReferenceTime.GetValueOrDefault();
        double rateHz = SampleRate(header[SacFloat.Delta]!.Value);
        int count = header[SacInt.NPts]!.Value;
        SacTrace trace = new(file.Path, SacSensor.ChannelOf(header), start, rateHz, count, header.BigEndian)
        {
            Context = SacSensor.AddTo(ContextOf(header, start, RfLayout.Read(header, file.Path, options)), header),
        };

        string byteOrder = header.BigEndian ? "big" : "little";
        return new($"SAC {header[SacInt.NvHdr]}, {byteOrder}-endian") { Traces = [trace] };
    }

    /// <summary>The header of a whole, evenly sampled time series.</summary>
    public static SacHeader ReadHeader(InputFile file)
    {
        if (file.Length < SacHeader.Length)
            throw new BadFileException("The SAC file is cut short inside its header.");
        SacHeader header = new(file.Head);
        if (header[SacInt.IfType] is not (null or SacHeader.TimeSeries) || header[SacInt.LEven] == 0)
            throw new BadFileException("The SAC file holds a spectrum or x-y data, not an evenly sampled time series.");
        int count = header[SacInt.NPts] ?? 0;
        if (count <= 0)
            throw new BadFileException("The SAC file has no samples.");

        long end = SacHeader.Length + 4L * count;
        if (file.Length < end)
        {
            long held = (file.Length - SacHeader.Length) / 4;
            throw new BadFileException(
                $"The SAC file is cut short: its header promises {count} samples, and it holds {held}."
            );
        }
        if (header[SacInt.NvHdr] == 7 && file.Length >= end + SacHeader.FooterLength)
            header.UseFooter(file.Read(end, SacHeader.FooterLength));
        if (header[SacFloat.Delta] is not (> 1e-7 and < 1e7))
            throw new BadFileException("The SAC file has no valid sample interval (delta).");
        if (header[SacInt.NzYear] > 0 && header.ReferenceTime is null)
            throw new BadFileException("The SAC file's reference time (nzyear to nzmsec) is no date.");
        return header;
    }

    private static TraceContext ContextOf(SacHeader header, Instant start, RfHeader? rf)
    {
        Instant reference = header.ReferenceTime.GetValueOrDefault();
        bool referenceIsOrigin = header[SacInt.IzType] == SacHeader.ReferenceIsOrigin;
        bool referenceIsStart = Math.Abs(start.SecondsSince(reference)) <= 1;
        Position? epicentre = PositionOf(header, SacFloat.EvLa, SacFloat.EvLo);
        bool zeroIsUnset = epicentre is { } stated && EventFields.IsUnset(stated);
        double? depth = header.Decimal(SacFloat.EvDp);
        return new()
        {
            Epicentre = zeroIsUnset ? null : epicentre,
            Depth = EventFields.IsSentinel(depth) || (zeroIsUnset && depth == 0) ? null : depth,
            Magnitude = EventFields.MagnitudeOrNull(header.Decimal(SacFloat.Mag)),
            Origin = TimeOf(header, SacFloat.O) ?? (referenceIsOrigin ? reference : null),
            PickedP = PickField(header) is { } pick ? TimeOf(header, pick) : null,
            PickedS = FieldOfS(header) is { } ofS ? TimeOf(header, ofS) : null,
            Reference = referenceIsStart ? null : reference,
            Rf = rf,
        };
    }

    private static Instant? TimeOf(SacHeader header, SacFloat field) =>
        header[field] is { } seconds ? header.ReferenceTime.GetValueOrDefault().AddSeconds(seconds) : null;

    /// <summary>
    /// Single precision cannot hold 0.05. Taking the round rate or interval that was meant keeps long records from
    /// drifting.
    /// </summary>
    private static double SampleRate(double delta)
    {
        double rate = 1 / delta;
        double roundRate = Math.Round(rate);
        if (Math.Abs(roundRate / rate - 1) < 3e-7)
            return roundRate;

        double roundDelta = Math.Round(delta, 4);
        return Math.Abs(roundDelta / delta - 1) < 1.2e-7 ? 1 / roundDelta : rate;
    }

    public static Position? PositionOf(SacHeader header, SacFloat latitude, SacFloat longitude)
    {
        Position position = new(header[latitude] ?? double.NaN, header[longitude] ?? double.NaN);
        return position.IsValid ? position : null;
    }

    /// <summary><c>a</c>, else a <c>tN</c> labelled P, else <c>t0</c>; never a marker of another phase.</summary>
    private static SacFloat? PickField(SacHeader header)
    {
        if (IsSet(header, SacFloat.A) && !NamesOtherPhase(header[SacText.KA]))
            return SacFloat.A;
        for (int n = 0; n < 10; n++)
        {
            if (IsSet(header, SacFloat.T0 + n) && header[SacText.KT0 + n] is "P" or "p" or "Pdiff" or "Pdif")
                return SacFloat.T0 + n;
        }

        return IsSet(header, SacFloat.T0) && !NamesOtherPhase(header[SacText.KT0]) ? SacFloat.T0 : null;
    }

    /// <summary>The first of <c>a</c> and the <c>tN</c> that is labelled as a wave that S RFs are made from.</summary>
    private static SacFloat? FieldOfS(SacHeader header)
    {
        if (IsSet(header, SacFloat.A) && RfHeader.IsS(header[SacText.KA]))
            return SacFloat.A;
        for (int n = 0; n < 10; n++)
        {
            if (IsSet(header, SacFloat.T0 + n) && RfHeader.IsS(header[SacText.KT0 + n]))
                return SacFloat.T0 + n;
        }

        return null;
    }

    /// <summary>Some converters write 0 for "unset". A true pick at 0 has some of the record before it.</summary>
    private static bool IsSet(SacHeader header, SacFloat marker) =>
        header[marker] is { } seconds && (seconds != 0 || header[SacFloat.B] < -1);

    private static bool NamesOtherPhase(string? label) =>
        label is ['S' or 's', ..] or "pP" or "PP" or "PPP" or "PcP" or "PcS" or "PS" or ['P', 'K', ..];
}
