using static Moho.Tests.Site;

namespace Moho.Tests.Surveys;

public sealed class LabelTests : IDisposable
{
    private readonly Site _site = new();

    public LabelTests()
    {
        for (int i = 0; i < 4; i++)
            _site.Sac(Quake(i));
    }

    private IEnumerable<bool?> Labels => _site.Rfs.Select(rf => rf.Label);

    public void Dispose() => _site.Dispose();

    [Fact]
    public void A_table_s_labels_outrank_the_model_and_outlive_recomputation()
    {
        string labels = _site.Folder.Write(
            "labels.csv",
            "Station;Event Time;Keep\nxx.one;15.03.2020 06:30:17;bad\nONE;2020-03-16T06:30:15Z;YES\nXX.ONE;2020-03-17T06:30:15Z;\nXX.TWO;2020-03-16T06:30:15Z;1\n"
        );
        Assert.Contains("No RF fits 1 label", _site.Compute("--labels", labels).Error);
        Command.Run(
            "run",
            _site.Input,
            "-o",
            _site.Output,
            "--set",
            "deconvolution.gaussian=1.5",
            "--model",
            "rules",
            "--skip",
            "denoise,hk,report"
        );
        Assert.Equal(
            ["true rules", "false person", "true person", "true rules"],
            _site.RfTable.Select(row => $"{row["keep"]} {row["decided_by"]}")
        );
    }

    [Fact]
    public void Seispy_s_list_rejects_what_it_leaves_out_of_its_span()
    {
        _site.Compute(
            "--labels",
            _site.Folder.Write(
                "ONEfinallist.dat",
                "2020.074.06.30.15 P 1 2 33 40 40 0.07 6.5 2.5\n2020.076.06.30.15 P 1 2 33 40 40 0.07 6.5 2.5\n"
            )
        );
        Assert.Equal([true, false, true, null], Labels);
    }

    [Fact]
    public void Good_and_bad_folders_label_their_files()
    {
        _site.Compute();
        Command.Run("export", _site.Output, "-o", _site.Folder["sorted"]);
        string[] radials = [.. Directory.GetFiles(_site.Folder["sorted/XX.ONE"], "*.R.sac").Order()];
        File.Move(radials[0], _site.Folder["sorted/XX.ONE/Bad/renamed"]);
        File.Move(radials[3], _site.Folder["sorted/good/renamed"]);
        _site.Compute("--labels", _site.Folder["sorted"]);
        Assert.Equal([false, null, null, true], Labels);
    }

    [Theory]
    [InlineData("station,event_time,keep\nXX.ONE,2020-03-14T06:30:15Z,perhaps", "Line 2: keep 'perhaps'")]
    [InlineData("station,event_time,keep\nXX.ONE,3/14/2020 6:30,true", "no seconds")]
    [InlineData("station,quality\nXX.ONE,1", "has no labels")]
    public void A_faulty_file_is_refused_before_any_work(string text, string cause)
    {
        Assert.Contains(
            cause,
            Command
                .Run(2, "compute", _site.Input, "-o", _site.Output, "--labels", _site.Folder.Write("labels.csv", text))
                .Error
        );
        Assert.False(Directory.Exists(_site.Output));
    }
}
