using static TorchSharp.torch;

namespace Moho.Learning.Training;

/// <summary>The distribution from which a network's first weights are drawn.</summary>
internal enum Initialiser
{
    /// <summary>Whatever each layer's constructor drew.</summary>
    Torch,
    GlorotUniform,
    HeUniform,
    HeNormal,
    RandomNormal,
    Zeros,
    Ones,
}

/// <summary>Gives a network its first weights.</summary>
internal static class Initialisation
{
    /// <summary>Builds a network whose first weights depend only on the seed.</summary>
    public static T Build<T>(Func<T> construct, Initialiser initialiser, long seed)
        where T : nn.Module
    {
        lock (TorchRuntime.Generator)
        {
            manual_seed(seed);
            T network = construct();
            if (initialiser != Initialiser.Torch)
                Apply(network, initialiser);
            return network;
        }
    }

    /// <summary>
    /// As Keras does, which the papers used: zero biases, orthogonal recurrent weights, and forget gates open.
    /// </summary>
    private static void Apply(nn.Module network, Initialiser initialiser)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        foreach (var (path, parameter) in network.named_parameters())
        {
            string name = path[(path.LastIndexOf('.') + 1)..];
            bool NameStarts(string prefix) => name.StartsWith(prefix, StringComparison.Ordinal);
            if (NameStarts("bias"))
                parameter.zero_();

            // An LSTM's bias holds four gates in a row: input, forget, cell and output.
            if (NameStarts("bias_ih"))
                parameter.chunk(4)[1].fill_(1);

            if (NameStarts("weight_hh"))
                nn.init.orthogonal_(parameter);
            else if (NameStarts("weight") && parameter.dim() > 1)
                Draw(parameter, initialiser);
        }
    }

    /// <summary>Fills the weights in place, and returns them.</summary>
    private static Tensor Draw(Tensor weights, Initialiser initialiser) =>
        initialiser switch
        {
            Initialiser.GlorotUniform => nn.init.xavier_uniform_(weights),
            Initialiser.HeUniform => nn.init.kaiming_uniform_(weights),
            Initialiser.HeNormal => nn.init.kaiming_normal_(weights),
            Initialiser.RandomNormal => nn.init.normal_(weights, mean: 0, std: 0.05),
            Initialiser.Ones => weights.fill_(1),
            _ => weights.zero_(),
        };
}
