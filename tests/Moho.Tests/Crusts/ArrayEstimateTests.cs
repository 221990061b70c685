using CsCheck;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Joining;
using Moho.Seismology.Stacking;

namespace Moho.Tests.Crusts;

/// <summary>Joining stations whose own distributions are made by hand.</summary>
public sealed class ArrayEstimateTests
{
    private static readonly HkSettings Settings = new() { MinKappa = 1.6, MaxKappa = 1.9 };

    [Fact]
    public void Neighbours_choose_between_peaks_and_a_step_survives()
    {
        SeededRandom random = new(1);
        double Truth(int i) => i < 13 ? 38 : 50;
        ArrayStation[] line = [.. Enumerable.Range(0, 30).Select(i => InDoubt(Along(5 * i), Truth(i), random))];
        CrustEstimate?[] joint = ArrayEstimate.Of(line, Settings);

        Assert.True(line.Index().Average(own => Math.Abs(own.Item.Own.Crust.ThicknessKm - Truth(own.Index))) > 5);
        Assert.All(joint.Index(), each => Assert.Equal(Truth(each.Index), each.Item!.Crust.ThicknessKm, 2.0));
        Assert.True(joint.Average(estimate => estimate!.HErrorKm) < 2);
    }

    [Fact]
    public void Unrelated_neighbours_leave_each_other_alone() =>
        Gen.Int.ForAll(
            seed =>
            {
                SeededRandom random = new(seed);
                ArrayStation[] line =
                [
                    .. Enumerable.Range(0, 20).Select(i => Sure(Along(5 * i), random.Uniform(20, 70))),
                ];
                Assert.All(ArrayEstimate.Of(line, Settings), Assert.Null);
            },
            cases: 4
        );

    [Theory]
    [InlineData(0, 0)]
    [InlineData(12.5, 45)]
    public void Stations_without_positions_are_not_joined(double latitude, double longitude)
    {
        SeededRandom random = new(1);
        ArrayStation[] heap = [.. Enumerable.Range(0, 10).Select(_ => InDoubt(new(latitude, longitude), 40, random))];
        Assert.All(ArrayEstimate.Of(heap, Settings), Assert.Null);
    }

    [Fact]
    public void A_sure_stranger_and_a_distant_station_keep_their_answers()
    {
        ArrayStation[] line = [.. Enumerable.Range(0, 20).Select(i => Sure(Along(5 * i), i == 9 ? 62 : 35))];
        CrustEstimate?[] joint = ArrayEstimate.Of([.. line, InDoubt(Along(900), 45, new(1))], Settings);
        Assert.Equal(62, joint[9]!.Crust.ThicknessKm, 0.5);
        Assert.Equal(35, joint[10]!.Crust.ThicknessKm, 0.5);
        Assert.Null(joint[20]);
    }

    [Fact]
    public void Two_arrays_across_the_date_line_each_learn_their_own_crust()
    {
        SeededRandom random = new(2);
        ArrayStation At(int i, double latitude, double hKm) =>
            InDoubt(new(latitude, Math.IEEERemainder(179.7 + 0.05 * i, 360)), hKm, random);
        ArrayStation[] both = [.. Enumerable.Range(0, 24).Select(i => i % 2 == 0 ? At(i, -17, 25) : At(i, 67, 45))];
        Assert.All(ArrayEstimate.Of(both, Settings).Index(), each =>
            Assert.Equal(each.Index % 2 == 0 ? 25 : 45, each.Item!.Crust.ThicknessKm, 2.0)
        );
    }

    [Fact]
    public void One_earthquake_makes_no_array_sure()
    {
        // Every station leans to the same wrong peak, as an echo in the source makes them.
        ArrayStation Misled(int i, int earthquakes) =>
            Station(Along(5 * i), [Peak(0.6, 30), Peak(0.4, 60)], earthquakes);
        double ErrorKm(int earthquakes)
        {
            ArrayStation[] line = [.. Enumerable.Range(0, 30).Select(i => Misled(i, earthquakes))];
            return (ArrayEstimate.Of(line, Settings)[15] ?? line[15].Own).HErrorKm;
        }

        Assert.True(ErrorKm(earthquakes: 1) > 13);
        Assert.True(ErrorKm(earthquakes: 20) < 3);
    }

    [Fact]
    public void Messages_on_a_chain_give_what_a_kalman_smoother_does()
    {
        // Two stations 1 km apart, where jumps hardly matter. The first measures 44 ± 2 km.
        ArrayStation[] pair = [Sure(Along(0), 44), Sure(Along(1), 44)];
        HkSurface grid = pair[0].Evidence.Probability;
        CrustField field = new(new(40, 5), new(1.75, 0.04), LengthKm: 4);
        float[] measured = GridPrior.Of(grid, new Wander(44, 2).Density, _ => 1).Cells();
        float[] silent = Array.ConvertAll(measured, _ => 1f);
        TreeMessages messages = new(StationTree.Connect(pair).Single(), new(field, grid), [measured, silent]);
        Marginal second = new CrustDistribution(grid with { Values = messages.Predictions().Last() }, 1)
            .Marginals()
            .Thickness;

        double correlation = Math.Exp(-1.0 / 4);
        double gain = correlation * 25 / (25 + 4);
        Assert.Equal(40 + gain * 4, second.Median(), 0.05);
        Assert.Equal(Math.Sqrt(25 - gain * correlation * 25), second.ErrorOf(second.Median()), 0.05);
    }

    private static Position Along(double km) => new(10 + km / Slowness.KmPerDegree, 20);

    private static CrustGaussian Peak(double weight, double hKm, double spreadKm = 1) =>
        new(weight, hKm, 1.75, spreadKm * spreadKm, 0.0009, Covariance: 0);

    private static ArrayStation Sure(Position position, double hKm) => Station(position, [Peak(1, hKm)]);

    /// <summary>The true peak is the weaker of two.</summary>
    private static ArrayStation InDoubt(Position position, double hKm, SeededRandom random) =>
        Station(position, [Peak(0.4, random.Normal(hKm, 0.7)), Peak(0.55, random.Uniform(15, 80)), Peak(0.05, 45, 20)]);

    private static ArrayStation Station(Position position, CrustGaussian[] mixture, int earthquakes = 10)
    {
        CrustDistribution own = CrustDistribution.Of(mixture, Settings);
        HkSurface grid = own.Probability.Thinned(2, 2);
        CrustEvidence evidence = new(
            grid,
            GridPrior.Of(grid, _ => 1, _ => 1),
            CoverByThickness.Of([], grid.Thickness),
            new(1, 1, 0)
        );
        return new(
            position,
            [.. Enumerable.Range(0, earthquakes).Select(i => (long)i)],
            evidence,
            own.Estimate("own", earthquakes, Settings)
        );
    }
}
