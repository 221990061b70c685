using System.Text;
using CsCheck;
using Moho.Formats;
using Moho.Formats.Arrays;
using Moho.Learning.Models;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Seismology.Deconvolution;

namespace Moho.Tests.Learning;

public class QualityModelFileTests
{
    /// <summary>Never replace this file: users' models are like it.</summary>
    private static readonly string Format1 = Fixture("qc-format-1.safetensors");

    [Fact]
    public void A_model_of_format_1_still_gives_the_scores_that_it_gave_when_written()
    {
        using var model = QualityModel.Load(Format1);
        SeededRandom random = new(1);
        ReceiverFunction WithLessAndLess(int i) =>
            ToyRfs.Make(good: i % 2 == 0, random) with
            {
                Transverse = i < 3 ? ToyRfs.Make(good: false, random).Radial.Scaled(0.2) : null,
                Snr = i < 2 ? 4 : null,
                FitPercent = 90 - 5 * i,
            };
        ReceiverFunction[] station = [.. Enumerable.Range(0, 4).Select(WithLessAndLess)];

        Assert.All(model.Score(station).Zip([0.82091, 0.71495, 0.65187, 0.24410]), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-4)
        );
    }

    [Fact]
    public void A_file_cut_anywhere_or_with_a_changed_weight_is_refused_by_name()
    {
        byte[] whole = File.ReadAllBytes(Format1);
        int firstWeight = 8 + BitConverter.ToInt32(whole);
        void Refused(byte[] bytes) =>
            Assert.StartsWith(
                "m.safetensors",
                Assert.Throws<MohoException>(() => ModelFile.Parse(bytes, "m.safetensors", QualityModel.Task)).Message
            );

        Gen.Int[0, whole.Length - 1].ForAll(length => Refused(whole[..length]));
        Gen.Int[firstWeight, whole.Length - 1]
            .ForAll(index => Refused([.. whole[..index], (byte)~whole[index], .. whole[(index + 1)..]]));
    }

    [Fact]
    public void A_newer_format_asks_for_an_upgrade()
    {
        string text = Encoding.Latin1.GetString(File.ReadAllBytes(Format1));
        byte[] newer = Encoding.Latin1.GetBytes(
            text.Replace("\"moho_format_version\":\"1\"", "\"moho_format_version\":\"9\"")
        );

        Assert.Contains(
            "too new",
            Assert.Throws<MohoException>(() => ModelFile.Parse(newer, "m", QualityModel.Task)).Message
        );
    }

    [Fact]
    public void In_half_precision_a_model_is_about_half_the_size_and_scores_nearly_the_same()
    {
        using TempFolder folder = new();
        using var whole = QualityModel.Shipped();
        whole.Save(folder["whole"]);
        whole.InHalfPrecision().Save(folder["half"]);
        using var half = QualityModel.Load(folder["half"]);
        ReceiverFunction[] rfs = [.. ToyRfs.Labelled(30, seed: 1).Select(rf => rf.Rf)];

        Assert.Equal(0.5, (double)new FileInfo(folder["half"]).Length / new FileInfo(folder["whole"]).Length, 0.01);
        Assert.All(whole.Score(rfs).Zip(half.Score(rfs)), pair => Assert.Equal(pair.First, pair.Second, 0.005));
    }

    [Fact]
    public void A_model_for_another_task_is_refused() =>
        Assert.Contains(
            "is for qc, not for hk",
            Assert.Throws<MohoException>(() => ModelFile.Read(Format1, "hk")).Message
        );

    [Theory]
    [InlineData("big-endian-f8.npy")]
    [InlineData("fortran-i2.npy")]
    public void Arrays_that_NumPy_wrote_are_read_in_row_order(string name)
    {
        NumericArray array = NpyReader.Read(File.ReadAllBytes(Fixture(name)));

        Assert.Equal([2, 3], array.Shape);
        Assert.Equal([-2, -1, 0, 1, 2, 3], array.Values);
    }

    [Fact]
    public void A_pickled_array_is_refused() =>
        Assert.Contains(
            "plain numbers",
            Assert.Throws<BadFileException>(() => NpyReader.Read(File.ReadAllBytes(Fixture("objects.npy")))).Message
        );

    private static string Fixture(string name) =>
        Path.Combine(Shared.Repository, "tests", "Moho.Tests", "Learning", "Fixtures", name);
}
