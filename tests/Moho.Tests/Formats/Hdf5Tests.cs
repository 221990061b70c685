using Moho.Formats;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using PureHDF;
using static Moho.Tests.Site;

namespace Moho.Tests.Formats;

public sealed class Hdf5Tests : IDisposable
{
    private readonly Site _site = new();

    private string FilePath => Path.Combine(_site.Input, "data.h5");

    public void Dispose() => _site.Dispose();

    [Fact]
    public void The_rf_package_s_records_are_read_in_any_type()
    {
        Trace[] record = Record(Quake(0));
        H5Group group = new()
        {
            ["z"] = Obspy(record[0], record[0].Samples),
            ["n"] = Obspy(record[1], Array.ConvertAll(record[1].Samples, sample => (float)sample)),
            ["e"] = Obspy(record[2], Array.ConvertAll(record[2].Samples, sample => (int)sample)),
            ["stray"] = new H5Dataset(new double[3]),
        };
        Write("obspyh5", new() { ["waveforms"] = group });

        _site.Compute();
        AssertRight(Assert.Single(_site.Rfs));
        Assert.Contains("/waveforms/stray", Assert.Single(_site.Skipped)["reason"]);
    }

    [Theory]
    [InlineData("P", "rf", null)]
    [InlineData("PP", "rf", "a PP receiver function")]
    [InlineData("P", "stack", "stack")]
    public void The_rf_package_s_rfs_come_out_in_our_units(string phase, string type, string? refusal)
    {
        const double Gaussian = 2.22;
        static double At(double timeS) =>
            Pulses(Quake(0)).Sum(pulse => pulse.Height * Math.Exp(-Math.Pow(Gaussian * (timeS - pulse.TimeS), 2)));
        H5File file = [];
        foreach (char component in "RT")
        {
            double[] samples = [.. Enumerable.Range(0, 1700).Select(i => component == 'R' ? At(i / 20.0 - 10) : 0)];
            H5Dataset rf = Obspy(Channel(Quake(0), $"BH{component}", fromS: -10), samples);
            rf.Attributes["type"] = type;
            rf.Attributes["phase"] = phase;
            rf.Attributes["onset"] = P(Quake(0)).ToPreciseString();
            rf.Attributes["slowness"] = Arrival(Quake(0)).Slowness.SecondsPerDegree;
            rf.Attributes["_json"] = """{"processing": ["rf 1.1.0: deconvolve(func=None::gauss=0.5)"]}""";
            file[$"{component}"] = rf;
        }

        Write("obspyh5", file);
        Printed printed = Command.Run(refusal is null ? 0 : 1, "compute", _site.Input, "-o", _site.Output);
        if (refusal is not null)
        {
            Assert.Contains(refusal, printed.Output);
            return;
        }

        AssertRight(Assert.Single(_site.Rfs));
        Assert.Equal(Gaussian, _site.Rfs[0].Rf.GaussianWidth);
    }

    [Theory]
    [InlineData("raw_recording", "a_filtered")]
    [InlineData("velocity", "synthetic")]
    public void Versions_of_a_waveform_in_ASDF_are_not_mixed(string used, string other)
    {
        H5Group station = [];
        foreach (Trace trace in Record(Quake(0)))
        {
            AddWaveform(station, trace, used);
            AddWaveform(station, trace with { Samples = [.. trace.Samples.Reverse()] }, other);
        }

        Write("ASDF", new() { ["Waveforms"] = new H5Group { ["XX.ONE"] = station } });
        _site.Catalogue(Quake(0));
        Assert.Contains($"tagged {other} were left out", _site.Compute().Error);
        AssertRight(Assert.Single(_site.Rfs));
    }

    [Fact]
    public void ASDF_brings_its_own_earthquakes_and_stations()
    {
        string folder = Shared.PathOf("data/chile-pb01");
        H5Group station = new() { ["StationXML"] = File.ReadAllBytes(Path.Combine(folder, "example_inventory.xml")) };
        foreach (Trace trace in SeismicFile.Open(Path.Combine(folder, "example_data.mseed")).ReadTraces())
            AddWaveform(station, trace, "raw_recording");
        H5File file = new()
        {
            ["QuakeML"] = File.ReadAllBytes(Path.Combine(folder, "example_events.xml")),
            ["Waveforms"] = new H5Group { ["CX.PB01"] = station },
        };
        Write("ASDF", file);

        _site.Compute();
        using Site plain = new();
        Command.Run("compute", folder, "-o", plain.Output);
        Assert.Equal(plain.Rfs.Select(rf => rf.Rf.Radial.Samples), _site.Rfs.Select(rf => rf.Rf.Radial.Samples));
    }

    [Fact]
    public void Real_records_have_the_samples_of_their_SAC_copies()
    {
        string sac = Shared.PathOf("data/oplo/records/NL.OPLO/2020.044.10.33.45.NL.OPLO..BHE.sac");
        FileContents contents = FileContents.Read(Shared.PathOf("data/oplo/records-hdf5/records.h5"))!;
        StoredTrace first = contents.Traces.Where(trace => trace.Channel.Code == "BHE").MinBy(trace => trace.Start)!;
        Assert.Equal(33, contents.Traces.Count);
        Assert.Equal(FileContents.Read(sac)!.Traces[0].Read().Samples, first.Read().Samples);
    }

    [Fact]
    public void Other_HDF5_is_of_no_known_format()
    {
        Write("something else", new() { ["weights"] = new float[3] });
        Assert.Null(FileContents.Read(FilePath));
    }

    [Fact]
    public void Damaged_files_give_a_result_or_a_named_error()
    {
        // PureHDF reserves an array of whatever length a damaged field gives, and then finds the file too short.
        const long LargestArray = int.MaxValue;
        Trace trace = Channel(Quake(0), "BHZ", fromS: 0, toS: 1);
        Write("obspyh5", new() { ["waveforms"] = new H5Group { ["z"] = Obspy(trace, trace.Samples) } });
        ContainerFuzz.Run(File.ReadAllBytes(FilePath), _site.Folder["damaged"], cases: 500, LargestArray);

        H5Group station = new() { ["StationXML"] = "<FDSNStationXML/>"u8.ToArray() };
        AddWaveform(station, trace, "raw_recording");
        Write("ASDF", new() { ["Waveforms"] = new H5Group { ["XX.ONE"] = station } });
        ContainerFuzz.Run(File.ReadAllBytes(FilePath), _site.Folder["damaged"], cases: 500, LargestArray);
    }

    private static H5Dataset Obspy(Trace trace, Array samples)
    {
        Earthquake quake = Quake(0);
        return new(samples)
        {
            Attributes = new()
            {
                ["network"] = "XX",
                ["station"] = "ONE",
                ["channel"] = trace.Channel.Code,
                ["starttime"] = trace.Start.ToPreciseString(),
                ["delta"] = 1 / trace.SampleRateHz,
                ["station_latitude"] = (long)Place.Latitude,
                ["station_longitude"] = (float)Place.Longitude,
                ["event_time"] = quake.Origin.ToPreciseString(),
                ["event_latitude"] = quake.Epicentre.Latitude,
                ["event_longitude"] = quake.Epicentre.Longitude,
                ["event_depth"] = quake.DepthKm,
            },
        };
    }

    private static void AddWaveform(H5Group station, Trace trace, string tag) =>
        station[$"{trace.Channel}__{trace.Start}__{trace.End}__{tag}"] = new H5Dataset(trace.Samples)
        {
            Attributes = new() { ["starttime"] = trace.Start.UnixNanoseconds, ["sampling_rate"] = trace.SampleRateHz },
        };

    private void Write(string format, H5File file)
    {
        file.Attributes["file_format"] = format;
        file.Write(FilePath);
    }
}
