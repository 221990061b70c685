using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using MathNet.Numerics.LinearAlgebra;
using Moho.Seismology.Dispersion;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace Moho.Seismology.Inversion;

/// <summary>A model's whitened RF in one band of frequency: its product with the data, and with itself.</summary>
internal readonly record struct BandProducts(float WithData, float WithItself);

/// <summary>
/// How well a model fits a station's stacks. One matrix takes the model's spectrum straight to whitened numbers, so a
/// step needs neither a Fourier transform nor a solve. Threads cannot share an instance.
/// </summary>
/// <remarks>
/// What the model cannot fit is much the same in every stack, and must count once. So the stacks are fitted as their
/// mean and their trend with slowness. Each is cut into bands of frequency, and each band's noise has its own size.
/// </remarks>
internal sealed class RfLikelihood
{
    /// <summary>
    /// The spectrum repeats after so many windows, by when it is damped by exp(−<see cref="Damping"/>).
    /// </summary>
    private const double PeriodInWindows = 1.5;

    private const double Damping = 3;

    /// <summary>The modelled frequencies reach this factor beyond those that are fitted.</summary>
    private const double SpareBand = 1.35;

    /// <summary>Of the error that more RFs would not lessen, this share differs from stack to stack.</summary>
    private const double UnfittedInTrend = 0.7;

    private readonly SlownessStacks _stacks;
    private readonly DampedFrequencies _frequencies;
    private readonly RfKernel[] _kernels;
    private readonly Combination[] _combinations;
    private readonly Band[] _bands;
    private readonly SpectrumLanes[][] _spectra;
    private readonly SpectrumLanes[] _combined;

    /// <summary>From the numbers of a spectrum to the samples of its RF.</summary>
    private readonly Matrix<double> _synthesis;

    public RfLikelihood(SlownessStacks stacks, KnownSite site)
    {
        _stacks = stacks;
        double periodS = PeriodInWindows * (stacks.TimesS.Last - stacks.TimesS.First);
        double angularStep = Math.Tau / periodS;
        double needed = SpareBand * RfWhitening.HighestOmega(stacks.Gaussian) / angularStep;
        DampedFrequencies frequencies = new(
            (int)Math.Ceiling(needed / SpectrumLanes.Count),
            angularStep,
            Damping / periodS
        );

        _frequencies = frequencies;
        _kernels =
        [
            .. stacks.Stacks.Select(stack => new RfKernel(
                frequencies,
                stack.SlownessSPerKm,
                site.WaterDepthKm,
                site.IncidenceRad(stacks.Frame, stack.SlownessSPerKm)
            )),
        ];
        _spectra = [.. _kernels.Select(_ => new SpectrumLanes[frequencies.Blocks])];
        _combined = new SpectrumLanes[frequencies.Blocks];
        _synthesis = Synthesis(stacks, frequencies);

        double[] shares = [.. stacks.Stacks.Select(stack => stack.Weight)];
        Combination mean = Combine(shares, unfitted: 1);
        _combinations = shares.Length == 1 ? [mean] : [mean, Combine(TrendWeights(stacks.Stacks), UnfittedInTrend)];
        _bands = [.. _combinations.SelectMany(combination => combination.Bands)];
    }

    public int BandCount => _bands.Length;

    public void Compare(ReadOnlySpan<ElasticLayer> layers, ReadOnlySpan<double> shearQ, Span<BandProducts> products)
    {
        for (int i = 0; i < _kernels.Length; i++)
            _kernels[i].Ratio(layers, shearQ, _spectra[i]);

        int next = 0;
        foreach (Combination combination in _combinations)
        {
            Array.Clear(_combined);
            for (int i = 0; i < _spectra.Length; i++)
            {
                float weight = combination.Weights[i];
                for (int block = 0; block < _combined.Length; block++)
                    _combined[block] = SpectrumLanes.Mix(1, _combined[block], weight, _spectra[i][block]);
            }

            foreach (Band band in combination.Bands)
            {
                Lanes whitened = Project(MemoryMarshal.Cast<SpectrumLanes, float>(_combined), band.Projection);
                products[next++] = new(Vector512.Dot(whitened, band.Data), Vector512.Dot(whitened, whitened));
            }
        }
    }

    /// <summary>NaN for a model in which P cannot travel.</summary>
    public double LogLikelihood(ReadOnlySpan<BandProducts> products, RfGain gain)
    {
        double sum = 0;
        for (int i = 0; i < _bands.Length; i++)
            sum += UnknownNoise.AtLeastExpected(ChiSquared(_bands[i], products[i], gain), _bands[i].Count);
        return sum;
    }

    /// <summary>The RMS of the whitened residuals: one where they are of the size expected.</summary>
    public double Misfit(ReadOnlySpan<BandProducts> products, RfGain gain)
    {
        double sum = 0;
        for (int i = 0; i < _bands.Length; i++)
            sum += ChiSquared(_bands[i], products[i], gain);
        return Math.Sqrt(Math.Max(0, sum) / _bands.Sum(band => band.Count));
    }

    /// <summary>A model's RF at each stack's slowness and times.</summary>
    public double[][] Predict(ReadOnlySpan<ElasticLayer> layers, ReadOnlySpan<double> shearQ, RfGain gain)
    {
        double[][] rfs = new double[_kernels.Length][];
        double highestOmega = RfWhitening.HighestOmega(_stacks.Gaussian);
        for (int i = 0; i < rfs.Length; i++)
        {
            _kernels[i].Ratio(layers, shearQ, _combined);
            float[] numbers = MemoryMarshal.Cast<SpectrumLanes, float>(_combined).ToArray();
            double GainAt(int number) => gain.At(Math.Min(1, _frequencies.Omega(FrequencyOf(number)) / highestOmega));
            rfs[i] = (_synthesis * CreateVector.Dense(numbers.Length, j => numbers[j] * GainAt(j))).ToArray();
        }

        return rfs;
    }

    private static double ChiSquared(Band band, BandProducts products, RfGain gain)
    {
        double factor = gain.At(band.Frequency);
        return band.Energy - factor * (2 * products.WithData - factor * products.WithItself);
    }

    /// <summary>In four sums, so that no addition waits for the last.</summary>
    private static Lanes Project(ReadOnlySpan<float> numbers, ReadOnlySpan<Lanes> columns)
    {
        var (a, b, c, d) = (Lanes.Zero, Lanes.Zero, Lanes.Zero, Lanes.Zero);
        for (int i = 0; i < numbers.Length - 3; i += 4)
        {
            ReadOnlySpan<Lanes> four = columns.Slice(i, 4);
            ReadOnlySpan<float> factors = numbers.Slice(i, 4);
            a = Vector512.MultiplyAddEstimate(four[0], Vector512.Create(factors[0]), a);
            b = Vector512.MultiplyAddEstimate(four[1], Vector512.Create(factors[1]), b);
            c = Vector512.MultiplyAddEstimate(four[2], Vector512.Create(factors[2]), c);
            d = Vector512.MultiplyAddEstimate(four[3], Vector512.Create(factors[3]), d);
        }

        return a + b + (c + d);
    }

    /// <summary>A spectrum's numbers are sixteen real parts, their sixteen imaginary parts, and so on.</summary>
    private static int FrequencyOf(int number) =>
        number / (2 * SpectrumLanes.Count) * SpectrumLanes.Count + number % SpectrumLanes.Count;

    /// <summary>rf(t) = (Δω/π) Re Σ exp(−ω²/4a²) H(ω) exp(iωt), over the complex frequencies ω.</summary>
    private static Matrix<double> Synthesis(SlownessStacks stacks, DampedFrequencies frequencies) =>
        Matrix<double>.Build.Dense(stacks.TimesS.Count, 2 * frequencies.Count, (sample, number) =>
        {
            Complex omega = new(frequencies.Omega(FrequencyOf(number)), -frequencies.DampingPerS);
            Complex filter = -omega * omega / (4 * stacks.Gaussian * stacks.Gaussian);
            Complex term = Complex.Exp(filter + Complex.ImaginaryOne * omega * stacks.TimesS[sample]);
            bool isRealPart = number / SpectrumLanes.Count % 2 == 0;
            return frequencies.AngularStep / Math.PI * (isRealPart ? term.Real : -term.Imaginary);
        });

    /// <summary>Scaled so that the trend has the same noise as the mean, of which it is independent.</summary>
    private static double[] TrendWeights(SlownessStack[] stacks)
    {
        double mean = stacks.Sum(stack => stack.Weight * stack.SlownessSPerKm);
        double spread = Math.Sqrt(stacks.Sum(stack => stack.Weight * Math.Pow(stack.SlownessSPerKm - mean, 2)));
        return [.. stacks.Select(stack => stack.Weight * (stack.SlownessSPerKm - mean) / spread)];
    }

    private Combination Combine(double[] weights, double unfitted)
    {
        Matrix<double> whitening = RfWhitening.For(_stacks, unfitted);
        Matrix<double> projection = whitening * _synthesis;
        var samples = CreateMatrix.DenseOfColumnArrays(_stacks.Stacks.Select(stack => stack.Samples));
        double[] data = (whitening * (samples * CreateVector.Dense(weights))).ToArray();

        int count = (data.Length + Lanes.Count - 1) / Lanes.Count;
        Band BandAt(int index)
        {
            var (first, end) = (index * data.Length / count, (index + 1) * data.Length / count);
            Lanes Rows(Func<int, double> of) =>
                Vector512.Create<float>([
                    .. Enumerable.Range(first, Lanes.Count).Select(row => row < end ? (float)of(row) : 0),
                ]);
            Lanes[] columns =
            [
                .. Enumerable.Range(0, projection.ColumnCount).Select(j => Rows(row => projection[row, j])),
            ];
            return new(columns, Rows(row => data[row]), end - first, Frequency: (index + 0.5) / count);
        }

        return new([.. weights.Select(weight => (float)weight)], [.. Enumerable.Range(0, count).Select(BandAt)]);
    }

    /// <param name="Weights">Of each stack.</param>
    private sealed record Combination(float[] Weights, Band[] Bands);

    /// <summary>Up to sixteen whitened numbers.</summary>
    /// <param name="Frequency">Its middle, as a share of the highest that is fitted.</param>
    private sealed record Band(Lanes[] Projection, Lanes Data, int Count, double Frequency)
    {
        public double Energy { get; } = Vector512.Dot(Data, Data);
    }
}
