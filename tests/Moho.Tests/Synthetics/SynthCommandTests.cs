using System.Security.Cryptography;
using Moho.Formats.Datasets;
using Moho.Seismology;
using Moho.Seismology.Synthetics;

namespace Moho.Tests.Synthetics;

public sealed class SynthCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Arrivals_are_printed_as_the_reference_has_them()
    {
        const string Arrivals = "raysum/plunging-axis.arrivals.csv";
        string model = Shared.FixturePath("raysum/plunging-axis.model.csv");
        string printed = Run(0, "synth", "arrivals", model, "--back-azimuth", "10,55", "--slowness", "0.075");
        string header = File.ReadLines(Shared.FixturePath(Arrivals)).First();
        Assert.Equal(header, printed.Split('\n')[0].Trim());

        static (double, double, string) Key(Row row) =>
            (row.Number("back_azimuth_deg"), row.Number("slowness_s_per_km"), row["path"]);
        var ours = Row.Parse(printed).ToDictionary(Key);
        List<Row> theirs = Shared.FixtureTable(Arrivals).FindAll(row => Key(row) is (10 or 55, 0.075, _));
        Assert.NotEmpty(theirs);
        foreach (string column in new[] { "delay_s", "up", "north", "east" })
            Assert.All(theirs, row => Assert.Equal(row.Number(column), ours[Key(row)].Number(column), 2e-4));
    }

    [Theory]
    [InlineData("arrivals symae-1 --back-azimuth -20 --slowness 0.2", 1, "No ray exists")]
    [InlineData("arrivals symae-1 --back-azimuth 0 --slowness 6.4", 2, "--slowness takes S_PER_KM")]
    [InlineData("arrivals symae-3 --back-azimuth 0 --slowness 0.06", 2, "neither a file nor one of symae-1")]
    [InlineData("records -o unused --model symae-1 --dip 1", 2, "--dip has no effect with --model")]
    [InlineData("dataset -o unused --count 0", 2, "--count must be from 1")]
    [InlineData("dataset -o unused --snr NaN", 2, "--snr must be from")]
    public void Wrong_arguments_are_explained(string arguments, int exitCode, string message) =>
        Assert.Contains(message, Run(exitCode, ["synth", .. arguments.Split(' ')]));

    [Theory]
    [InlineData("sac")]
    [InlineData("miniseed")]
    public void Records_give_back_the_truth(string format)
    {
        string model = _folder.Write(
            "model.csv",
            "thickness_km,vp_km_s,vs_km_s,density_g_cm3\n42,6.3,3.5,2.8\n0,8.04,4.47,3.3\n"
        );
        string[] options = ["--model", model, "--stations", "2", "--events", "8", "--format", format, "--clean"];
        Run(0, ["synth", "records", "-o", _folder["array"], .. options]);
        Assert.Equal(
            [(42, 1.8), (42, 1.8)],
            Row.ReadAll(_folder["array/truth.csv"]).Select(row => (row.Number("h_km"), row.Number("kappa")))
        );

        Run(0, "compute", _folder["array/records"], "-o", _folder["out"]);
        List<Row> truth = Row.ReadAll(_folder["array/truth-records.csv"]);
        List<Row> rfs = Row.ReadAll(_folder["out/receiver-functions.csv"]);
        Assert.Equal(16, rfs.Count);
        Assert.Equal(
            truth.Select(row => (row["station"], row["event_time"])),
            rfs.Select(row => (row["station"], row["event_time"]))
        );
        Assert.All(truth.Zip(rfs), pair =>
            Assert.Equal(pair.First.Number("back_azimuth_deg"), pair.Second.Number("back_azimuth_deg"), 0.1)
        );
        Assert.All(rfs, row => Assert.InRange(row.Number("fit_percent"), 98, 100));
    }

    [Fact]
    public void A_simulation_is_not_mixed_into_another()
    {
        string[] arguments = ["synth", "records", "-o", _folder["array"], "--stations", "1", "--events", "2"];
        Run(0, arguments);
        Run(0, arguments);
        Assert.Contains("not of this simulation", Run(2, [.. arguments, "--seed", "2"]));
    }

    [Fact]
    public void A_data_set_is_the_same_at_any_thread_count_and_holds_what_was_simulated()
    {
        string Make(string name, params string[] more)
        {
            Run(0, ["synth", "dataset", "-o", _folder[name], "--count", "270", "--events", "3,40", .. more]);
            return Convert.ToBase64String(SHA256.HashData(File.ReadAllBytes(_folder[name])));
        }

        Assert.Equal(Make("one.h5", "--threads", "1"), Make("three.h5", "--threads", "3"));
        using DatasetReader set = new(_folder["one.h5"]);
        DatasetRf[] rows = [.. set.Rows()];
        Assert.Equal(270, rows.Length);

        DatasetRf last = rows[^1];
        SimulatedStation station = new StationPrior { MaxEvents = 40 }.Draw(1, last.Station);
        SimulatedRecord record = station.Records().Single(record => record.Ray == last.Pair.Noisy.Ray);
        RfPair pair = record.ReceiverFunctions(new(), new()).Value!;
        Assert.Equal(pair.Noisy.Radial.Samples, last.Pair.Noisy.Radial.Samples, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.Equal(pair.Twin.Transverse!.Samples, last.Pair.Twin.Transverse!.Samples, (a, b) =>
            Math.Abs(a - b) < 1e-6
        );
        Assert.Equal(
            (record.Fault, pair.Noisy.Snr, station.Crust.ThicknessKm),
            (last.Fault, last.Pair.Noisy.Snr, last.Crust.ThicknessKm)
        );
        Assert.Equal(station.Crust.Kappa, last.Crust.Kappa, 1e-5);
    }

    [Fact]
    public void A_data_set_that_is_cut_short_is_refused_by_name()
    {
        Run(0, "synth", "dataset", "-o", _folder["set.h5"], "--count", "3");
        byte[] whole = File.ReadAllBytes(_folder["set.h5"]);
        int CountRows()
        {
            using DatasetReader set = new(_folder["cut.h5"]);
            return set.Rows().Count();
        }

        Assert.All([9, 100, whole.Length / 2], length =>
        {
            File.WriteAllBytes(_folder["cut.h5"], whole[..length]);
            Assert.Contains("cut.h5", Assert.Throws<MohoException>(() => CountRows()).Message);
        });
    }

    [Fact]
    public void Real_wavelets_and_noise_change_the_records_but_not_the_crusts()
    {
        string[] arguments = ["synth", "dataset", "--count", "20", "--events", "2,4", "--faults", "0"];
        Run(0, [.. arguments, "-o", _folder["generated.h5"]]);
        Run(
            0,
            [.. arguments, "-o", _folder["real.h5"], "--harvest", Shared.PathOf("data/kaapvaal"), "--harvested", "1"]
        );
        using DatasetReader generated = new(_folder["generated.h5"]);
        using DatasetReader real = new(_folder["real.h5"]);
        Assert.All(generated.Rows().Zip(real.Rows()), pair =>
        {
            Assert.Equal(pair.First.Crust.ThicknessKm, pair.Second.Crust.ThicknessKm);
            Assert.NotEqual(pair.First.Pair.Noisy.FitPercent, pair.Second.Pair.Noisy.FitPercent);
        });

        // The twins of one crust are alike whatever the source.
        var likeness = generated.Rows().Zip(real.Rows(), (a, b) => new RfPair(a.Pair.Twin, b.Pair.Twin).Resemblance);
        double median = likeness.Order().ElementAt(10);
        Assert.InRange(median, 0.9, 1);
    }

    private static string Run(int exitCode, params string[] arguments) => Command.Run(exitCode, arguments).All;
}
