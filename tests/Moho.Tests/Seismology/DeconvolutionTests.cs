using System.Numerics.Tensors;
using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Signal;

namespace Moho.Tests.Seismology;

/// <summary>The three deconvolutions, against seispy and against known spikes.</summary>
public class DeconvolutionTests
{
    public static TheoryData<int, string> References =>
        [.. Enumerable.Range(1, 7).SelectMany(record => new[] { (record, "iterative"), (record, "water_level") })];

    [Theory]
    [MemberData(nameof(References))]
    public void Real_records_give_seispys_receiver_functions(int record, string method)
    {
        List<Row> rows = Shared.Table($"reference/deconvolution/record-{record}.csv");
        Waveform Column(string name) => new([.. rows.Select(row => (float)row.Number(name))], -10, 0.1);

        IDeconvolution deconvolution = Create(method, Column("vertical"), new() { MaxSpikes = 200 });
        ReadOnlySpan<float> ours = deconvolution.Deconvolve(Column("radial")).Waveform.Between(-10, 50);
        ReadOnlySpan<float> theirs = Column(method).Between(-10, 50);

        double correlation = Similarity.Correlation(ours, theirs);
        double peak = TensorPrimitives.MaxMagnitude(ours) / TensorPrimitives.MaxMagnitude(theirs);
        TestContext.Current.TestOutputHelper!.WriteLine(
            $"{record} {method}: correlation {correlation:F5}, peak ratio {peak:F4}"
        );
        Assert.InRange(correlation, record <= 4 ? 0.99 : 0.97, 1.001);
        Assert.InRange(peak, 0.94, 1.06);
    }

    [Theory]
    [InlineData("iterative", 0.01)]
    [InlineData("water_level", 0.02)]
    [InlineData("multitaper", 0.04)]
    public void Known_spikes_come_back_as_pulses_of_unit_area(string method, double tolerance)
    {
        (int Lag, float Height)[] spikes = [(0, 0.5f), (43, 0.2f), (190, -0.15f), (600, 0.1f)];
        SeededRandom random = new(1);
        float[] source = new float[1101];
        float[] response = new float[1101];
        for (int i = 0; i < 150; i++)
            source[100 + i] = (float)(random.Normal() * Math.Exp(-i / 30.0));
        foreach (var (lag, height) in spikes)
        {
            for (int i = lag; i < response.Length; i++)
                response[i] += height * source[i - lag];
        }

        IDeconvolution deconvolution = Create(method, new(source, -10, 0.1), new() { WaterLevel = 1e-4 });
        Deconvolved result = deconvolution.Deconvolve(new(response, -10, 0.1));

        double unitPeak = 2.5 / Math.Sqrt(Math.PI);
        foreach (var (lag, height) in spikes)
            Assert.Equal(height * unitPeak, result.Waveform.At(lag * 0.1), tolerance);
        Assert.InRange(result.FitPercent, 97, 100);
    }

    [Theory]
    [InlineData("iterative")]
    [InlineData("water_level")]
    [InlineData("multitaper")]
    public void A_silent_source_gives_zeros_and_no_fit(string method)
    {
        Waveform silence = new(new float[501], -10, 0.1);
        Waveform response = silence with { Samples = [.. Enumerable.Range(0, 501).Select(i => MathF.Sin(i))] };

        Deconvolved result = Create(method, silence, new()).Deconvolve(response);

        Assert.All(result.Waveform.Samples, sample => Assert.Equal(0, sample));
        Assert.Equal(0, result.FitPercent);
    }

    [Fact]
    public void The_spike_kernel_equals_the_plain_loop() =>
        Gen.Int[1, 200]
            .SelectMany(n => Gen.Select(Gen.Float[-9, 9].Array[n], Gen.Float[-9, 9].Array[n], Gen.Float[-2, 2]))
            .ForAll(
                (values, shape, height) =>
                {
                    float[] plain = [.. values.Zip(shape, (value, s) => MathF.FusedMultiplyAdd(s, -height, value))];
                    float largest = plain.Max(Math.Abs);

                    int peak = SpikeKernel.SubtractAndFindPeak(values, shape, height);

                    Assert.Equal(plain, values);
                    Assert.Equal(Array.FindIndex(plain, value => Math.Abs(value) == largest), peak);
                },
                cases: 300
            );

    private static IDeconvolution Create(string method, Waveform source, DeconvolutionSettings settings) =>
        method switch
        {
            "iterative" => new IterativeDeconvolution(source, settings),
            "water_level" => new WaterLevelDeconvolution(source, settings),
            _ => new MultitaperDeconvolution(source, [], settings),
        };
}
