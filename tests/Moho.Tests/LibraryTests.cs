using Moho.Formats;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Records;
using Moho.Seismology.Stacking;
using Moho.Workflow;
using static Moho.Tests.Site;

namespace Moho.Tests;

/// <summary>The public API.</summary>
public sealed class LibraryTests : IDisposable
{
    private readonly Site _site = new();

    public void Dispose() => _site.Dispose();

    [Fact]
    public void A_program_gets_the_rfs_and_the_crust_that_the_command_does()
    {
        ReceiverFunction[] rfs =
        [
            .. Enumerable
                .Range(0, 6)
                .Select(i =>
                {
                    SeismicFile[] files =
                    [
                        .. Record(Quake(i)).Select(trace => SeismicFile.Open(_site.Sac(trace, Header(Quake(i))))),
                    ];
                    return ReceiverFunction.From(
                        Oriented([.. files.SelectMany(file => file.ReadTraces())]),
                        files[0].Channels[0].Position,
                        files[0].Events[0]
                    );
                }),
        ];
        _site.Compute();
        Assert.All(rfs.Zip(SurveyFolder.Open(_site.Output).ReadRfs(new("XX", "ONE"))), pair =>
            Assert.Equal(pair.Second.Rf.Radial.Samples, pair.First.Radial.Samples)
        );
        CrustSummary crust = CrustSummary.ByStacking(rfs);
        Assert.Equal(ThicknessKm, crust.HKm, 0.3);
        Assert.Equal(Kappa, crust.Kappa, 0.011);
    }

    [Fact]
    public void What_cannot_be_computed_is_named()
    {
        string Refusal(Trace[] traces, DeconvolutionSettings? settings = null) =>
            Assert
                .Throws<MohoException>(() =>
                    ReceiverFunction.From(Oriented(traces), Place, Quake(0), deconvolution: settings)
                )
                .Message;
        Assert.Contains("three channels", Refusal(Record(Quake(0))[..2]));
        Assert.Contains("BHZ covers", Refusal(Record(Quake(1))));
        Assert.Contains("Gaussian must be from", Refusal(Record(Quake(0)), new() { Gaussian = 0 }));
    }

    [Fact]
    public void A_program_s_own_model_selects_and_yields_to_people()
    {
        for (int i = 0; i < 3; i++)
            _site.Sac(Quake(i));
        _site.Compute(
            "--labels",
            _site.Folder.Write("labels.csv", $"station,event_time,keep\nXX.ONE,{Quake(0).Origin},true")
        );
        SurveyFolder
            .Open(_site.Output)
            .Select("mine", rfs => [.. rfs.Select(rf => rf.Ray.DistanceDeg / 100)], threshold: 0.6);
        Assert.Equal(
            ["true person", "false mine", "true mine"],
            _site.RfTable.Select(row => $"{row["keep"]} {row["decided_by"]}")
        );
    }

    private static OrientedTrace[] Oriented(Trace[] traces) =>
        [
            .. traces.Zip([Direction.From(0, -90), Direction.From(0, 0), Direction.From(90, 0)], (trace, axis) =>
                new OrientedTrace(trace, axis)
            ),
        ];
}
