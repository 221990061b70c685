// Trains a small network on the choices at all but a survey's first station,
// and lets it select the survey's RFs: OwnNetwork SURVEY
using Moho.Seismology.Deconvolution;
using Moho.Workflow;
using static TorchSharp.torch;

// The network sees the radial from 5 s before P to 25 s after it.
const double StartS = -5;
const double IntervalS = 0.2;
const int Samples = 150;

SurveyFolder survey = SurveyFolder.Open(args[0]);
SurveyRf[] training = [.. survey.Stations.Skip(1).SelectMany(survey.ReadRfs)];
SurveyRf[] heldOut = [.. survey.ReadRfs(survey.Stations[0])];

manual_seed(1);
using var network = nn.Sequential(
    nn.Conv1d(1, 16, 9),
    nn.ReLU(),
    nn.AdaptiveAvgPool1d(6),
    nn.Flatten(),
    nn.Linear(16 * 6, 1),
    nn.Flatten(0)
);
using var optimiser = optim.Adam(network.parameters(), lr: 0.02);
using Tensor inputs = Input([.. training.Select(rf => rf.Rf)]);
using Tensor targets = tensor(training.Select(rf => rf.Keep ? 1f : 0).ToArray());
for (int epoch = 0; epoch < 200; epoch++)
{
    using var scope = NewDisposeScope();
    optimiser.zero_grad();
    Tensor loss = nn.functional.binary_cross_entropy_with_logits(network.forward(inputs), targets);
    loss.backward();
    optimiser.step();
}

double[] scores = Score([.. heldOut.Select(rf => rf.Rf)]);
int agreed = heldOut.Where((rf, i) => rf.Keep == (scores[i] >= 0.5)).Count();
Console.WriteLine(
    $"At {survey.Stations[0]} it agrees with {agreed} of {heldOut.Length} choices. "
        + $"Keeping every RF would agree with {heldOut.Count(rf => rf.Keep)}."
);
survey.Select("own-network", Score);

// The probability that each RF should be kept.
double[] Score(IReadOnlyList<ReceiverFunction> rfs)
{
    using var scope = NewDisposeScope();
    Tensor probabilities = network.forward(Input(rfs)).sigmoid();
    return [.. probabilities.data<float>()];
}

// A batch with one channel: RFs × 1 × samples.
static Tensor Input(IReadOnlyList<ReceiverFunction> rfs) =>
    tensor([.. rfs.SelectMany(Window)], [rfs.Count, 1, Samples], float32);

static IEnumerable<float> Window(ReceiverFunction rf) =>
    Enumerable.Range(0, Samples).Select(i => rf.Radial.At(StartS + IntervalS * i));
