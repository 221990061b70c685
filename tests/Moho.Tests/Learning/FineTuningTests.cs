using Moho.Cli.Terminal;
using Moho.Learning.Quality;
using Moho.Seismology;
using Moho.Tests.Reports;
using Moho.Workflow;
using Moho.Workflow.Pipeline;
using Moho.Workflow.Training;

namespace Moho.Tests.Learning;

public sealed class FineTuningTests
{
    private static readonly RunContext Run = new(new TerminalLog(TextWriter.Null, false, true), 1);

    [Fact]
    public void The_corrected_network_scores_as_the_correction_does()
    {
        LabelledRf[] rfs = ToyRfs.Labelled(24, 1);
        using QualityModel shipped = QualityModel.Shipped();
        using LastLayer layer = new(shipped);
        float[][] rows = shipped.Preparation.Rows([.. rfs.Select(rf => rf.Rf)]);
        RfEmbedding[] embeddings = layer.Read(rows);
        Correction correction = Correction.Fit(
            [.. embeddings.Select((rf, i) => (rf, i % 2 == 0))],
            new FeatureBasis(embeddings),
            0.5
        );
        using QualityModel tuned = new(layer.Corrected(correction));

        Assert.All(embeddings.Zip(shipped.ScoreRows(rows)), pair =>
            Assert.Equal(pair.Second, 1 / (1 + Math.Exp(-pair.First.Logit)), 1e-5)
        );
        Assert.All(embeddings.Zip(tuned.ScoreRows(rows)), pair =>
            Assert.Equal(pair.Second, 1 / (1 + Math.Exp(-correction.Apply(pair.First))), 1e-3)
        );
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.9)]
    public void Labels_turn_the_boundary_to_a_feature_that_the_old_logit_ignored(double threshold)
    {
        SeededRandom random = new(2);
        List<(RfEmbedding Rf, bool Good)> all = [];
        for (int i = 0; i < 700; i++)
        {
            RfEmbedding rf = new(
                Features: [(float)random.Normal(5, 1), (float)random.Normal(0, 1)],
                Logit: random.Normal(0, 2)
            );
            all.Add((rf, Good: rf.Logit + 2 * (rf.Features[0] - 5) > 1));
        }

        FeatureBasis basis = new([.. all.Select(label => label.Rf)]);
        Correction correction = Correction.Fit(all[..200], basis, threshold);

        double cut = UncertaintySampling.Logit(threshold);
        int RightOf500(Func<RfEmbedding, bool> keeps) => all[200..].Count(label => keeps(label.Rf) == label.Good);
        Assert.InRange(RightOf500(rf => rf.Logit > 1), 0, 400);
        Assert.InRange(RightOf500(rf => correction.Apply(rf) >= cut), 475, 500);
    }

    [Fact]
    public void Rejecting_every_doubtful_RF_raises_the_bar_but_keeps_the_best()
    {
        Correction correction = Correction.Fit(
            [.. Enumerable.Range(0, 10).Select(i => (new RfEmbedding([1, i % 2], 0.05 * i), false))],
            new([new([1, 0], -5), new([1, 1], 5)]),
            0.5
        );

        Assert.True(correction.Apply(new([1, 0], 1.5)) < 0);
        Assert.True(correction.Apply(new([1, 0], 8)) > 0);
    }

    [Theory]
    [InlineData(7)]
    [InlineData(-3)]
    public void A_dozen_labels_of_the_most_uncertain_RFs_find_a_users_bar(double bar)
    {
        List<(double Logit, bool Good)> labels = [];
        while (labels.Count < 12)
        {
            double line = UncertaintySampling.Line(labels, threshold: 0.5);
            labels.Add((line, Good: line >= bar));
        }

        Assert.Equal(0, labels[0].Logit);
        Assert.Equal(bar, UncertaintySampling.Line(labels, 0.5), 1.0);
    }

    [Fact]
    public void A_chance_pattern_among_alike_doubtful_RFs_does_not_overturn_the_clear_ones()
    {
        RfEmbedding bad = new([-10], -6);
        RfEmbedding good = new([10], 6);
        Correction correction = Correction.Fit(
            [.. Enumerable.Range(0, 12).Select(i => (new RfEmbedding([i % 2 * 0.1f], 0), i % 2 == 0))],
            new([bad, good]),
            0.5
        );

        Assert.True(correction.Apply(bad) < -3 && correction.Apply(good) > 3);
    }

    [Fact]
    public void A_stricter_standard_carries_over_to_a_station_without_labels_and_a_second_round_starts_afresh()
    {
        using TestSurvey test = new TestSurvey().With("XX.A", 60).With("XX.B", 60);
        test.Label("XX.A", i => i < 12);
        FineTuned first = FineTuning.Run(SurveyResults.Of(test.Survey), Run);
        test.Run("qc", "--model", FineTuning.Model);

        Assert.True(first.After.Accuracy > first.Before.Accuracy, $"{first}");
        Assert.InRange(test.Rfs("XX.B").Where((rf, i) => rf.Keep == i < 12).Count(), 52, 60);
        Assert.Equal(first, FineTuning.Run(SurveyResults.Of(test.Survey), Run));
    }

    [Fact]
    public void Labels_given_at_random_show_no_agreement_when_held_out()
    {
        using TestSurvey test = new TestSurvey().With("XX.A", 80);
        SeededRandom random = new(3);
        test.Label("XX.A", _ => random.Chance(0.5));

        Assert.InRange(FineTuning.Run(SurveyResults.Of(test.Survey), Run).After.Accuracy, 0.3, 0.65);
    }
}
