using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>What a regressor's output stands for: the offset, plus so many units.</summary>
/// <param name="Error">Its RMS error in validation, which is the only error that it can state.</param>
internal sealed record RegressorOutput(double Offset, double Unit, double Error)
{
    public const string Section = "outputs";
}

/// <summary>HkViT as published: the image, perhaps the denoiser, and a regressor each for H and κ.</summary>
internal sealed class PublishedModel : CrustModel
{
    // The parts of the model, whose names come before those of their tensors in the file.
    public const string Denoiser = "denoiser";
    public const string H = "h";
    public const string Kappa = "kappa";

    /// <summary>RFs give H only over Vp, so the regressor learns the H of a crust with this Vp.</summary>
    public const double ReferenceVpKmS = 6.3;

    private readonly ImageShape _shape;
    private readonly Lazy<ImageDenoiser> _denoiser;
    private readonly Lazy<ImageRegressor> _hNetwork;
    private readonly Lazy<ImageRegressor> _kappaNetwork;
    private readonly RegressorOutput _hOutput;
    private readonly RegressorOutput _kappaOutput;

    public PublishedModel(ModelFile file, ComputeDevice device)
        : base(file, device)
    {
        _shape = ImageShape.Of(file, Architecture.Size);
        _denoiser = Restored(() => new ImageDenoiser(Architecture.Size), Denoiser + ".");
        _hNetwork = Restored(() => new ImageRegressor(Architecture, _shape), H + ".");
        _kappaNetwork = Restored(() => new ImageRegressor(Architecture, _shape), Kappa + ".");

        RegressorOutput[] outputs = file.Get<RegressorOutput[]>(RegressorOutput.Section);
        if (outputs.Length != 2)
            throw SafeTensors.Damaged(file.Source, "it does not have two outputs");
        _hOutput = outputs[0];
        _kappaOutput = outputs[1];
    }

    /// <summary>A back-azimuth image as the regressors see it.</summary>
    public static float[] Prepare(float[] image, ImageDenoiser? denoiser, ImageShape shape, Device device)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        Tensor pixels = new[] { image }.ToTensor(device);
        if (denoiser is not null)
            pixels = denoiser.forward(pixels).clamp(0, 1);
        return shape.Resize(pixels).ToFloats();
    }

    public override CrustEstimate Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, double vpErrorKmS)
    {
        Device device = StartTorch();
        ImageDenoiser? denoiser = Architecture.Denoises ? _denoiser.Value : null;
        float[] image = Prepare(BackAzimuthImage.Of(rfs, settings.VpKmS), denoiser, _shape, device);

        double vpRatio = settings.VpKmS / ReferenceVpKmS;
        double hKm = vpRatio * Predict(_hNetwork.Value, _hOutput, image, device);
        double kappa = Predict(_kappaNetwork.Value, _kappaOutput, image, device);
        double hErrorKm = double.Hypot(vpRatio * _hOutput.Error, hKm * vpErrorKmS / settings.VpKmS);

        Seismology.Stacking.Crust crust = new(
            Math.Clamp(hKm, settings.MinHKm, settings.MaxHKm),
            settings.VpKmS,
            Math.Clamp(kappa, settings.MinKappa, settings.MaxKappa)
        );
        bool isOutOfRange = hKm != crust.ThicknessKm || kappa != crust.Kappa;
        return new CrustEstimate(Method, crust, hErrorKm, _kappaOutput.Error, rfs.Count, CrustWarning.None)
            .Flagged(CrustWarning.GridEdge, isOutOfRange)
            .Flagged(CrustWarning.FewRfs, rfs.Count < settings.MinRfs)
            .Flagged(CrustWarning.UnlikeTraining, !Familiarity.IsOrdinary(PhaseStacks.Of(rfs, settings.VpKmS)));
    }

    private static double Predict(ImageRegressor network, RegressorOutput output, float[] image, Device device)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        float units = network.forward(new[] { image }.ToTensor(device)).ToFloats()[0];
        return output.Offset + output.Unit * units;
    }
}
