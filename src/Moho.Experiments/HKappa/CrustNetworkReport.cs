using Moho.Experiments.Evaluation;
using Moho.Learning.Crust;
using Moho.Learning.Crust.Published;
using Moho.Learning.Training;
using Moho.Seismology;

namespace Moho.Experiments.HKappa;

/// <summary>What the models' files say of them: their sizes, the denoiser's score and the learning curves.</summary>
internal static class CrustNetworkReport
{
    private static readonly string[] Columns =
    [
        "method",
        "network",
        "size",
        "parameters",
        "training_stations",
        "noisy_psnr_db",
        "denoised_psnr_db",
    ];

    public static EvaluationReport Of(IReadOnlyList<NamedCrustModel> models)
    {
        List<object?[]> rows = [];
        List<(string Label, TrainingHistory History)> curves = [];
        foreach (var (name, model) in models)
        {
            TrainedPart[] parts = model.File.Find<TrainedPart[]>(TrainedPart.Section) ?? [];
            DenoiserScores? psnr = model.File.Find<DenoiserScores>(DenoiserScores.Section);
            rows.Add([
                name,
                Names.Word(model.Architecture.Network),
                Names.Word(model.Architecture.Size),
                parts.Sum(part => part.Parameters),
                model.File.Find<CrustData>(CrustData.Section)?.Stations,
                psnr?.NoisyPsnr,
                psnr?.DenoisedPsnr,
            ]);
            curves.AddRange(parts.Select(part => ($"{name} {part.Name}", part.History)));
        }

        ResultTable table = new("networks", "Networks", Columns, rows);
        return EvaluationReport.Join([new([table], []), LearningCurves.Report(curves)]);
    }
}
