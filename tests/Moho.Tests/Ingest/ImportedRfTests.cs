using Moho.Formats;
using Moho.Formats.Sac;
using Moho.Seismology;
using Moho.Seismology.Earth;
using Moho.Seismology.Records;
using Moho.Workflow.Storage;
using static Moho.Tests.Site;

namespace Moho.Tests.Ingest;

public sealed class ImportedRfTests : IDisposable
{
    private const double Gaussian = 2;

    private readonly Site _site = new();
    private readonly Earthquake _quake = Quake(0, distanceDeg: 35);

    private double SlownessPerKm => Arrival(_quake).Slowness.SecondsPerKm;

    public void Dispose() => _site.Dispose();

    [Theory]
    [InlineData("seispy")]
    [InlineData("rf")]
    [InlineData("ears")]
    [InlineData("funclab")]
    [InlineData("cps")]
    [InlineData("hk")]
    public void Each_program_s_rfs_come_out_in_our_units(string dialect)
    {
        Write(dialect, 'R');
        Write(dialect, 'T');
        Assert.DoesNotContain("does not fit", _site.Compute().Error);
        StoredRf stored = Assert.Single(_site.Rfs);
        AssertRight(stored);
        Assert.Equal((dialect, 0.1, -10), (stored.Sensor, stored.Rf.Radial.IntervalS, stored.Rf.Radial.StartS));
        Assert.Equal(Gaussian, stored.Rf.GaussianWidth, 0.11);
        Assert.Equal(1.02 * SlownessPerKm, stored.Rf.Ray.Slowness.SecondsPerKm, 1e-6);
        Assert.Equal(0, stored.Event.Origin.SecondsSince(_quake.Origin), 1.0);
    }

    [Fact]
    public void An_unmarked_rf_asks_for_its_dialect()
    {
        File.Move(Write("hk", 'R'), Path.Combine(_site.Input, "unknown.sac"));
        Assert.Contains("--dialect", Command.Run(1, "compute", _site.Input, "-o", _site.Output).Output);
        _site.Compute("--dialect", "hk");
        Assert.Equal(Gaussian, Assert.Single(_site.Rfs).Rf.GaussianWidth);
        Assert.Empty(_site.Skipped);
    }

    [Fact]
    public void A_slowness_that_does_not_fit_the_distance_is_replaced_and_said()
    {
        Write("hk", 'R', header => header[SacFloat.User0] = 0.04);
        Assert.Contains("does not fit their distance", _site.Compute().Error);
        Assert.Equal(SlownessPerKm, Assert.Single(_site.Rfs).Rf.Ray.Slowness.SecondsPerKm, 1e-5);
    }

    [Fact]
    public void The_rf_package_s_moveout_is_undone()
    {
        // Ps from 35 km in iasp91 comes 4.36 s after P at 6.4 s/deg, and 4.49 s after it at this distance's 8.6 s/deg.
        Write(
            "rf",
            'R',
            header => (header[SacText.KUser2], header[SacFloat.User0 + 1]) = ("Ps", 6.4),
            [(0, DirectP), (4.36, 0.15)]
        );
        _site.Compute("--set", "records.sample_rate_hz=50");
        var rf = Assert.Single(_site.Rfs).Rf;
        Assert.Equal(SlownessPerKm, rf.Ray.Slowness.SecondsPerKm, 1e-5);
        Assert.Equal(4.51, Enumerable.Range(150, 150).Select(i => i / 50.0).MaxBy(rf.Radial.At), 0.04);
    }

    [Fact]
    public void Rfs_with_only_a_ray_are_kept_apart()
    {
        foreach (int i in new[] { 1, 2, 3 })
        {
            string path = Write("hk", 'R', header =>
            {
                header[SacInt.NzYear] = null;
                foreach (SacFloat field in new[] { SacFloat.StLa, SacFloat.EvLa, SacFloat.GcArc, SacFloat.O })
                    header[field] = null;
            });
            File.Move(path, Path.Combine(_site.Input, $"trace{i}.ri"));
        }

        Assert.Contains("have no date", Command.Run("run", _site.Input, "-o", _site.Output, "--model", "rules").Error);
        Assert.Equal(3, _site.Rfs.Count);
        Assert.Equal("", Row.ReadAll(Path.Combine(_site.Output, "crust.csv"))[0]["latitude"]);
    }

    [Fact]
    public void A_record_outranks_a_ready_made_rf_of_its_earthquake()
    {
        Write("funclab", 'R');
        _site.Sac(_quake);
        _site.Compute();
        Assert.Equal(".BH", Assert.Single(_site.Rfs).Sensor);
    }

    [Fact]
    public void S_receiver_functions_are_refused()
    {
        Write("rf", 'R', header => header[SacText.KUser1] = "S");
        Assert.Contains("an S receiver function", Command.Run(1, "compute", _site.Input, "-o", _site.Output).Output);
    }

    /// <summary>
    /// The headers are set here field by field, as each program's source sets them. The slowness is 2 % off the
    /// model's, to show that it is the header's.
    /// </summary>
    private string Write(
        string dialect,
        char component,
        Action<SacHeader>? amend = null,
        (double TimeS, double Height)[]? pulses = null
    )
    {
        Instant p = P(_quake).RoundedTo(1_000_000);
        double peak = dialect == "rf" ? 1 : Gaussian / Math.Sqrt(Math.PI);
        double slowness = 1.02 * SlownessPerKm;
        pulses = component == 'T' ? [] : pulses ?? Pulses(_quake);
        double At(double timeS) =>
            pulses.Sum(pulse => peak * pulse.Height * Math.Exp(-Math.Pow(Gaussian * (timeS - pulse.TimeS), 2)));
        double[] samples = [.. Enumerable.Range(0, 2600).Select(i => At(i / 40.0 - 5))];
        char lower = char.ToLowerInvariant(component);
        string name = dialect switch
        {
            "seispy" => $"2020.074.06.30.15_P_{component}.sac",
            "ears" => $"a.it{lower}",
            "funclab" => $"a.eq{lower}",
            "hk" => $"a.{lower}i",
            _ => $"a{component}",
        };
        string code = dialect switch
        {
            "funclab" => "",
            "hk" => "BHN",
            _ => $"BH{component}",
        };
        Trace trace = new(new(new("XX", "ONE"), "", code), p.AddSeconds(-5), 40, samples);
        TraceContext context = dialect is "rf" or "ears"
            ? Header(_quake) with
            {
                PickedP = p,
            }
            : Header(_quake) with
            {
                Reference = p,
                Origin = null,
            };
        return _site.Sac(trace, context, name, header =>
        {
            (double?[] User, string?[] Marks) fields = dialect switch
            {
                "seispy" => ([slowness, Gaussian], ["Ray Para", "G factor"]),
                "rf" => ([25, slowness * 111.195], ["rf", "P"]),
                "ears" => ([95, Gaussian, slowness], ["% match", "gwidth", "rayparam"]),
                "funclab" => ([Gaussian, slowness * 6371, null, null, null, null, null, null, 1, 90], []),
                "cps" => ([Gaussian, null, null, null, slowness, 95], ["Rftn", "IT_DECON"]),
                _ => ([slowness, Gaussian], []),
            };
            foreach (var (i, value) in fields.User.Index())
                header[SacFloat.User0 + i] = value;
            foreach (var (i, text) in fields.Marks.Index())
                header[SacText.KUser0 + i] = text;
            header[SacFloat.A] = dialect == "hk" ? 412 : header[SacFloat.A];
            amend?.Invoke(header);
        });
    }
}
