namespace Moho.Seismology.Imaging;

/// <summary>
/// Turns a <see cref="CcpStack"/> into an image with errors. The earthquakes are drawn again and again with
/// replacement, and each time the whole image is stacked and its Moho tracked anew.
/// </summary>
internal sealed class CcpBootstrap
{
    /// <summary>With fewer earthquakes in a cell, their scatter says too little for a pick to be trusted.</summary>
    private const int MinEarthquakes = 3;

    /// <summary>The evidence at a pick must be this many times its error.</summary>
    private const double MinSignificance = 3;

    /// <summary>Resamples that scatter by more than this have not followed one interface.</summary>
    private const double MaxErrorKm = 5;

    /// <summary>Below this, a tapered bin's RFs all lie at its rim, and a pick would be that of another place.</summary>
    private const double MinMeanWeight = 0.1;

    private readonly CcpStack _stack;
    private readonly CcpSettings _settings;
    private readonly MohoTracker _tracker;
    private readonly StackedBin _stacked;
    private readonly int _bins;
    private readonly int _depths;

    /// <param name="mohoRange">The depths at which the Moho is sought.</param>
    public CcpBootstrap(CcpStack stack, CcpSettings settings, DepthRange mohoRange)
    {
        _stack = stack;
        _settings = settings;
        _tracker = new(stack, mohoRange);
        _stacked = stack.NewBin();
        _bins = stack.Layout.Count;
        _depths = stack.Depths.Count;
    }

    public CcpImage Run(SeededRandom random, CancellationToken cancellation = default)
    {
        float[][] phases = [.. Enum.GetValues<ImagedPhase>().Select(_ => new float[_bins * _depths])];
        bool[] isPeak = new bool[_bins];
        float[] pickedKm = Track(EarthquakeGroups.EachOnce, bin => CopyPhases(bin, phases), isPeak);
        Candidate[] candidates = [.. pickedKm.Select((km, bin) => CandidateAt(bin, km, isPeak[bin]))];

        Scatter ofAmplitudes = new(phases[(int)_settings.Phase]);
        Scatter ofEvidence = new([.. candidates.Select(candidate => candidate.Evidence)]);
        Scatter ofPicks = new(pickedKm);
        float[] amplitudes = new float[_depths];
        void Tally(int bin)
        {
            _stacked.Amplitudes(_settings.Phase, amplitudes);
            ofAmplitudes.Add(bin * _depths, amplitudes);
            ofEvidence.Add(bin, [_stacked.Evidence(candidates[bin].Depth)]);
        }

        int[] groups = _stack.Groups;
        for (int resample = 0; resample < _settings.Resamples && groups.Length > 1; resample++)
        {
            cancellation.ThrowIfCancellationRequested();
            ofPicks.Add(0, Track(Draw(groups, random), Tally));
        }

        float[] errors = new float[_bins * _depths];
        for (int cell = 0; cell < errors.Length; cell++)
            errors[cell] = ofAmplitudes.Error(cell, _stack.GroupsIn(cell / _depths, cell % _depths));
        MohoPicks moho = Picks(candidates, ofEvidence, ofPicks);
        return new(_stack.Layout, _stack.Depths, phases, _settings.Phase, errors, _stack.Counts, moho);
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

    private void CopyPhases(int bin, float[][] phases)
    {
        foreach (ImagedPhase phase in Enum.GetValues<ImagedPhase>())
            _stacked.Amplitudes(phase, phases[(int)phase].AsSpan(bin * _depths, _depths));
    }

    private Candidate CandidateAt(int bin, float depthKm, bool isPeak)
    {
        int depth = float.IsNaN(depthKm) ? 0 : _stack.Depths.Nearest(depthKm);
        _stack.Stack(bin, EarthquakeGroups.EachOnce, _stacked);
        int earthquakes = _stack.GroupsIn(bin, depth);
        float meanWeight = _stacked.Weights[depth] / _stack.Counts[bin * _depths + depth];
        bool isSampled = earthquakes >= MinEarthquakes && meanWeight >= MinMeanWeight;
        bool isPositivePeak = isPeak && _stacked.Linear(ImagedPhase.Ps)[depth] > 0;
        return new(depthKm, depth, _stacked.Evidence(depth), earthquakes, isSampled && isPositivePeak);
    }

    /// <summary>The candidates that the resamples bear out.</summary>
    private MohoPicks Picks(Candidate[] candidates, Scatter ofEvidence, Scatter ofPicks)
    {
        float[] depthsKm = new float[_bins];
        float[] errorsKm = new float[_bins];
        foreach (var (bin, candidate) in candidates.Index())
        {
            float errorKm = ofPicks.Error(bin, candidate.Earthquakes);
            bool standsOut = candidate.Evidence > MinSignificance * ofEvidence.Error(bin, candidate.Earthquakes);
            bool isShown = candidate.IsPossible && standsOut && errorKm <= MaxErrorKm;
            (depthsKm[bin], errorsKm[bin]) = isShown ? (candidate.DepthKm, errorKm) : (float.NaN, float.NaN);
        }

        // The first earthquake is in group 0.
        return new(depthsKm, errorsKm, OddKm: Track(Drawn(int.IsEvenInteger)), EvenKm: Track(Drawn(int.IsOddInteger)));
    }

    /// <summary>Stacks every bin and tracks the Moho.</summary>
    /// <param name="stacked">Is told of each bin while <see cref="_stacked"/> holds it.</param>
    private float[] Track(float[] timesDrawn, Action<int>? stacked = null, bool[]? isPeak = null)
    {
        for (int bin = 0; bin < _bins; bin++)
        {
            _stack.Stack(bin, timesDrawn, _stacked);
            _tracker.Set(bin, _stacked);
            stacked?.Invoke(bin);
        }
        return _tracker.Track(isPeak ?? new bool[_bins]);
    }

    /// <summary>Where all the data put the Moho in one bin.</summary>
    /// <param name="Depth">The nearest of the image's depths.</param>
    /// <param name="IsPossible">Whether Ps has a positive peak there, in a cell that is sampled well enough.</param>
    private readonly record struct Candidate(
        float DepthKm,
        int Depth,
        float Evidence,
        int Earthquakes,
        bool IsPossible
    );

    /// <summary>How far resampled values fall from those of all the data.</summary>
    private sealed class Scatter(float[] values)
    {
        private readonly float[] _squares = new float[values.Length];
        private readonly int[] _counts = new int[values.Length];

        /// <summary>A resample that leaves a cell empty says nothing of it.</summary>
        public void Add(int first, ReadOnlySpan<float> resampled)
        {
            for (int i = 0; i < resampled.Length; i++)
            {
                float difference = resampled[i] - values[first + i];
                if (float.IsNaN(difference))
                    continue;
                _squares[first + i] += difference * difference;
                _counts[first + i]++;
            }
        }

        /// <summary>Resamples of n earthquakes vary too little, by a factor of (n − 1)/n. One has no error.</summary>
        public float Error(int index, int earthquakes) =>
            earthquakes < 2
                ? float.NaN
                : MathF.Sqrt(_squares[index] / _counts[index] * earthquakes / (earthquakes - 1));
    }
}
