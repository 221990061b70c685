using Moho.Seismology;
using Moho.Seismology.Records;

namespace Moho.Workflow.Ingest;

/// <summary>What makes a sensor's channels comparable: a sensitivity to divide each by, or else an equaliser.</summary>
internal sealed record Calibration(double[] Sensitivities, string Source, Equaliser? Equaliser = null);

/// <summary>
/// The one place where a sensor's gains are decided. Only their ratios matter, as what is common to the channels
/// cancels in the deconvolution.
/// </summary>
/// <param name="channels">The vertical, if there is one, comes first.</param>
internal sealed class SensorGains(ListedChannel[] channels, Instant p, SensorNotes notes)
{
    /// <summary>Gains that differ by less change an RF too little to be worth a check or a warning.</summary>
    public const double Alike = 0.05;

    /// <summary>P on two channels of a sound sensor differs by less than this factor.</summary>
    private const double MaxAmplitudeRatio = 50;

    private const string AlreadyApplied = "already in ground motion";

    private string Codes => string.Join(", ", channels.Select(channel => channel.Id.Code));

    public Outcome<Calibration> Resolve()
    {
        Motion[] motions = [.. channels.Select(channel => channel.Header.Motion).OfType<Motion>()];
        if (motions.Distinct().Count() > 1)
            return Refuse($"The headers (idep) of {Codes} name different kinds of motion. Convert them to one.");

        // Some programs set idep in files of counts, but those also put the sensitivity in scale.
        bool saysMotion = motions.Length == channels.Length;
        if (saysMotion && !channels.Any(channel => Math.Abs(channel.Header.Scale ?? 0) > StatedGain.LeastSensitivity))
            return Equal(AlreadyApplied);

        StatedGain?[] stated = Stated();
        if (Array.TrueForAll(stated, gain => gain is null))
            return Equal("taken as equal");
        if (motions.Length > 0 && !saysMotion)
            return PartlyCorrected();

        Outcome<Calibration> found = Combine(stated);
        if (found.IsSkipped || (found.Value.Equaliser is null && AreAlike(found.Value.Sensitivities)))
            return found;
        return CheckAgainstSamples(found.Value, saysMotion);
    }

    private static Skipped Refuse(string reason) => new(SkipCause.UnknownResponse, reason);

    private static bool AreAlike(double[] gains) => gains.All(gain => Math.Abs(gain / gains[0] - 1) < Alike);

    private static bool HasGain(ChannelEpoch epoch) => epoch.Sensitivity is not (null or 0);

    /// <summary>Of two files that are trusted alike, the one with poles and zeros says more.</summary>
    private static Listing? ListingOf(ListedChannel channel)
    {
        Listing? best = channel.Best(HasGain);
        Listing? whole = channel.Best(epoch => HasGain(epoch) && epoch.Response?.Shape is not null);
        return whole?.Standing == best?.Standing && whole?.InForce == best?.InForce ? whole : best;
    }

    private static double Spread(IEnumerable<double> sizes) => sizes.Max(Math.Abs) / sizes.Min(Math.Abs);

    private Calibration Equal(string source) => new([.. channels.Select(_ => 1.0)], source);

    private Skipped PartlyCorrected() =>
        Refuse($"Some of {Codes} are in counts, and others already in ground motion. Give all in the same form.");

    /// <summary>All from the station files or all from the headers, as the two may count in different units.</summary>
    private StatedGain?[] Stated()
    {
        StatedGain?[] inHeaders = StatedGain.InHeaders(channels);
        Listing?[] listings = Array.ConvertAll(channels, ListingOf);
        if (Array.TrueForAll(listings, listing => listing is null))
            return inHeaders;

        static StatedGain? GainIn(Listing? listing) =>
            listing is { Epoch: var epoch }
                ? new(epoch.Sensitivity!.Value, epoch.Response, listing.Value.Source)
                : null;
        StatedGain?[] listed = Array.ConvertAll(listings, GainIn);
        if (!inHeaders.Contains(null))
        {
            bool headersWin = !Array.TrueForAll(listings, listing => listing?.OutranksHeader == true);
            if (!listed.Contains(null))
                Compare(headersWin ? inHeaders : listed, headersWin ? listed : inHeaders);
            if (headersWin)
                return inHeaders;
        }

        foreach (Listing listing in listings.OfType<Listing>())
            notes.RelyOn(listing);
        return listed;
    }

    private void Compare(StatedGain?[] used, StatedGain?[] other)
    {
        if (!AreAlike([.. used.Zip(other, (one, rival) => one!.PerSiUnit / rival!.PerSiUnit)]))
        {
            notes.Warnings.Add(
                $"{used[0]!.Source} and {other[0]!.Source} give {Codes} different gains. The first was used."
            );
        }
    }

    private Outcome<Calibration> Combine(StatedGain?[] stated)
    {
        StatedGain[] known = [.. stated.OfType<StatedGain>()];
        string[] units =
        [
            .. known.Select(gain => gain.Response?.Unit.ToUpperInvariant() ?? "").Where(unit => unit != "").Distinct(),
        ];
        if (units.Length > 1 && units.Any(unit => GroundUnit.Parse(unit) is null))
        {
            return Refuse(
                $"The sensitivities of {Codes} are for {string.Join(" and ", units)}, which cannot be compared. "
                    + "Correct the inventory."
            );
        }

        bool mixesMotions = known.Select(gain => gain.Unit?.Motion).OfType<Motion>().Distinct().Count() > 1;
        double?[] gains = Array.ConvertAll(stated, gain => mixesMotions ? gain?.PerVelocity : gain?.PerSiUnit);
        if (gains.Count(gain => double.IsNormal(gain ?? 0)) < known.Length)
            return Refuse($"The sensitivities of {Codes} are for different kinds of motion, and have no frequency.");

        string source = known[0].Source;
        double[] sensitivities = gains.Contains(null) ? FillIn(gains) : [.. gains.Select(gain => gain!.Value)];
        VelocityResponse[] responses = [.. known.Select(gain => gain.Whole).OfType<VelocityResponse>()];
        if (responses.Length == channels.Length && Equaliser.IsNeeded(responses, sensitivities))
            return new Calibration(sensitivities, $"equalised by {source}", new(responses));

        if (mixesMotions && responses.Length < channels.Length)
        {
            notes.Warnings.Add(
                $"the sensitivities of {Codes} are for {string.Join(" and ", units)}. They were converted, as if the "
                    + "channels were otherwise alike. If they are not, pass --stations with their poles and zeros."
            );
        }

        // Equal scales change nothing.
        bool isIdle = source == StatedGain.InScale && sensitivities.Distinct().Count() == 1;
        return isIdle ? Equal(source) : new(sensitivities, source);
    }

    /// <summary>A channel without a gain takes that of a horizontal, or else that of the vertical.</summary>
    private double[] FillIn(double?[] gains)
    {
        int donor = Array.FindLastIndex(gains, gain => gain is not null);
        string missing = string.Join(" and ", channels.Where((_, i) => gains[i] is null).Select(each => each.Id.Code));
        notes.Warnings.Add(
            $"nothing gives the gain of {missing}, so that of {channels[donor].Id.Code} was taken. "
                + "If they differ, pass --stations with the sensitivity of every channel."
        );
        return Array.ConvertAll(gains, gain => gain ?? Math.Abs(gains[donor]!.Value));
    }

    /// <summary>Few programs note in the header that they have removed the response. The samples show it.</summary>
    private Outcome<Calibration> CheckAgainstSamples(Calibration found, bool saysMotion)
    {
        SampleSize[] sizes = [.. channels.Select(channel => SampleSize.Of(channel, p)).OfType<SampleSize>()];
        if (sizes.Length < channels.Length)
            return found;

        bool areWhole = Array.TrueForAll(sizes, size => size.AreWhole);
        bool isForCounts = found.Sensitivities.Any(gain => Math.Abs(gain) > StatedGain.LeastSensitivity);
        int corrected = isForCounts ? sizes.Count(size => size.IsBelowOneCount) : 0;
        if (corrected == channels.Length || (saysMotion && !areWhole))
            return Equal(AlreadyApplied);
        if (corrected > 0)
            return PartlyCorrected();

        double asRecorded = Spread(sizes.Select(size => size.Range));
        double asCorrected = Spread(sizes.Zip(found.Sensitivities, (size, gain) => size.Range / gain));
        if (asCorrected > MaxAmplitudeRatio && asCorrected > MaxAmplitudeRatio / 2 * asRecorded)
        {
            return Refuse(
                $"The gains of {Codes} in {found.Source} would make one channel {asCorrected:G2} times larger than "
                    + "another. Check their units, and pass --stations with the true ones."
            );
        }

        if (!areWhole && found.Source != StatedGain.InScale)
        {
            notes.Warnings.Add(
                $"the unequal gains of {Codes} were applied, although the samples are not whole counts. If the "
                    + "response was already removed, set idep in the headers, or give no sensitivities."
            );
        }

        return found;
    }
}
