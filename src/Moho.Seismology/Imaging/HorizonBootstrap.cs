namespace Moho.Seismology.Imaging;

/// <summary>
/// Picks one <see cref="Horizon"/> with errors. The earthquakes are drawn again and again with replacement, and each
/// time the whole image is stacked and the horizon tracked anew.
/// </summary>
internal sealed class HorizonBootstrap
{
    /// <summary>Below this, a tapered bin's RFs all lie at its rim, and a pick would be that of another place.</summary>
    private const double MinMeanWeight = 0.1;

    private readonly CcpStack _stack;
    private readonly Horizon _horizon;
    private readonly HorizonTracker _tracker;
    private readonly StackedBin _stacked;
    private readonly Candidate[] _candidates;

    /// <summary>How many depths around a candidate give the error of its evidence.</summary>
    private readonly int _pooled;

    public HorizonBootstrap(CcpStack stack, Horizon horizon)
    {
        _stack = stack;
        _horizon = horizon;
        _tracker = new(stack, horizon);
        _stacked = stack.NewBin();
        _pooled = Math.Min(stack.Depths.Count, 2 * (int)(horizon.PoolingKm / stack.Depths.Step) + 1);
        bool[] isPeak = new bool[Bins];
        TrackedKm = Track(EarthquakeGroups.EachOnce, horizon, isPeak: isPeak);
        _candidates = [.. TrackedKm.Select((km, bin) => CandidateAt(bin, km, isPeak[bin]))];
    }

    /// <summary>Where all the data put the horizon in each bin, significant or not.</summary>
    public float[] TrackedKm { get; }

    private int Bins => _stack.Layout.Count;

    /// <summary>The picks that the resamples bear out.</summary>
    /// <param name="resampled">Is shown each bin of each resample.</param>
    public HorizonPicks Run(
        int resamples,
        SeededRandom random,
        Action<int, StackedBin>? resampled,
        CancellationToken cancellation
    )
    {
        Scatter ofEvidence = new([.. _candidates.SelectMany(candidate => candidate.PooledEvidence)]);
        float[] evidence = new float[_pooled];
        Scatter ofPicks = new(TrackedKm);
        void Tally(int bin)
        {
            resampled?.Invoke(bin, _stacked);
            ReadPooled(bin, _candidates[bin].Depth, evidence);
            ofEvidence.Add(bin * _pooled, evidence);
        }

        Horizon followed = _horizon.Around(TrackedKm);
        int[] groups = _stack.Groups;
        for (int resample = 0; resample < resamples && groups.Length > 1; resample++)
        {
            cancellation.ThrowIfCancellationRequested();
            ofPicks.Add(0, Track(Draw(groups, random), followed, Tally));
        }

        return Picks(ofEvidence, ofPicks);
    }

    /// <summary>Each of these groups once.</summary>
    private static float[] Drawn(Func<int, bool> isDrawn) =>
        [.. Enumerable.Range(0, EarthquakeGroups.MaxCount).Select(group => isDrawn(group) ? 1 : 0)];

    private static float[] Draw(int[] groups, SeededRandom random)
    {
        float[] timesDrawn = new float[EarthquakeGroups.MaxCount];
        for (int draw = 0; draw < groups.Length; draw++)
            timesDrawn[random.Pick(groups)]++;
        return timesDrawn;
    }

    /// <summary>The evidence around a depth, in the bin that is stacked.</summary>
    private void ReadPooled(int bin, int depth, Span<float> evidence)
    {
        int first = Math.Clamp(depth - _pooled / 2, 0, _stack.Depths.Count - _pooled);
        _horizon.Read(bin, _stacked, first, stackalloc float[_pooled], evidence);
    }

    private Candidate CandidateAt(int bin, float depthKm, bool isPeak)
    {
        int depth = float.IsNaN(depthKm) ? 0 : _stack.Depths.Nearest(depthKm);
        _stack.Stack(bin, EarthquakeGroups.EachOnce, _stacked);
        int earthquakes = _stack.GroupsIn(bin, depth);
        float meanWeight = _stacked.Weights[depth] / _stack.Counts[bin * _stack.Depths.Count + depth];
        bool isSampled = earthquakes >= _horizon.MinEarthquakes && meanWeight >= MinMeanWeight;
        var (pulse, evidence) = (0f, 0f);
        _horizon.Read(bin, _stacked, depth, new(ref pulse), new(ref evidence));
        float[] pooled = new float[_pooled];
        ReadPooled(bin, depth, pooled);
        return new(
            depthKm,
            depth,
            evidence,
            pooled,
            earthquakes,
            isSampled && isPeak && pulse > _horizon.LeastPulse(bin, depth)
        );
    }

    private HorizonPicks Picks(Scatter ofEvidence, Scatter ofPicks)
    {
        float[] depthsKm = new float[Bins];
        float[] errorsKm = new float[Bins];
        foreach (var (bin, candidate) in _candidates.Index())
        {
            float errorKm = ofPicks.Error(bin, candidate.Earthquakes);
            bool standsOut =
                candidate.Evidence
                > _horizon.MinSignificance * ofEvidence.Error(bin * _pooled, candidate.Earthquakes, _pooled);
            bool isShown = candidate.IsPossible && standsOut && errorKm <= _horizon.MaxErrorKm;
            float statedKm = float.Hypot(errorKm, _horizon.ShareFromSpeeds * candidate.DepthKm);
            (depthsKm[bin], errorsKm[bin]) = isShown ? (candidate.DepthKm, statedKm) : (float.NaN, float.NaN);
        }

        // The first earthquake is in group 0.
        return new(
            depthsKm,
            errorsKm,
            OddKm: Track(Drawn(int.IsEvenInteger), _horizon),
            EvenKm: Track(Drawn(int.IsOddInteger), _horizon)
        );
    }

    /// <summary>Stacks every bin and tracks the horizon.</summary>
    /// <param name="stacked">Is told of each bin while <see cref="_stacked"/> holds it.</param>
    private float[] Track(float[] timesDrawn, Horizon horizon, Action<int>? stacked = null, bool[]? isPeak = null)
    {
        for (int bin = 0; bin < Bins; bin++)
        {
            _stack.Stack(bin, timesDrawn, _stacked);
            _tracker.Set(bin, _stacked, horizon);
            stacked?.Invoke(bin);
        }
        return _tracker.Track(isPeak ?? new bool[Bins]);
    }

    /// <summary>Where all the data put the horizon in one bin.</summary>
    /// <param name="Depth">The nearest of the image's depths.</param>
    /// <param name="IsPossible">Whether its pulse has a large enough peak there, in a cell that is sampled well enough.</param>
    private readonly record struct Candidate(
        float DepthKm,
        int Depth,
        float Evidence,
        float[] PooledEvidence,
        int Earthquakes,
        bool IsPossible
    );
}
