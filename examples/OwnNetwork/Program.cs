// Trains a small network on the choices at all but a survey's first station, and lets it select the survey's RFs: OwnNetwork SURVEY
using Moho.Seismology.Deconvolution;
using Moho.Workflow;
using static TorchSharp.torch;

const int Samples = 150;
static Tensor Input(IReadOnlyList<ReceiverFunction> rfs) =>
    tensor(
        [.. rfs.SelectMany(rf => Enumerable.Range(0, Samples).Select(i => rf.Radial.At(-5 + 0.2 * i)))],
        [rfs.Count, 1, Samples],
        float32
    );

SurveyFolder survey = SurveyFolder.Open(args[0]);
SurveyRf[] training = [.. survey.Stations.Skip(1).SelectMany(survey.ReadRfs)],
    heldOut = [.. survey.ReadRfs(survey.Stations[0])];

manual_seed(1);
using var network = nn.Sequential(
    nn.Conv1d(1, 16, 9),
    nn.ReLU(),
    nn.AdaptiveAvgPool1d(6),
    nn.Flatten(),
    nn.Linear(96, 1),
    nn.Flatten(0)
);
using var optimiser = optim.Adam(network.parameters(), 0.02);
using Tensor inputs = Input([.. training.Select(rf => rf.Rf)]),
    targets = tensor(training.Select(rf => rf.Keep ? 1f : 0).ToArray());
for (int epoch = 0; epoch < 200; epoch++)
{
    using var scope = NewDisposeScope();
    optimiser.zero_grad();
    nn.functional.binary_cross_entropy_with_logits(network.forward(inputs), targets).backward();
    optimiser.step();
}

double[] Score(IReadOnlyList<ReceiverFunction> rfs)
{
    using var scope = NewDisposeScope();
    return [.. network.forward(Input(rfs)).sigmoid().data<float>()];
}

int agreed = heldOut.Zip(Score([.. heldOut.Select(rf => rf.Rf)])).Count(pair => pair.First.Keep == pair.Second >= 0.5);
Console.WriteLine(
    $"At {survey.Stations[0]} it agrees with {agreed} of {heldOut.Length} choices. Keeping every RF would agree with {heldOut.Count(rf => rf.Keep)}."
);
survey.Select("own-network", Score);
