using Moho.Learning.Models;
using Moho.Seismology.Deconvolution;
using Moho.Seismology.Stacking;
using static TorchSharp.torch;

namespace Moho.Learning.Crust.Published;

/// <summary>What a regressor's output stands for.</summary>
/// <param name="Error">Its RMS error in validation, which is the only error that it can state.</param>
internal sealed record RegressorOutput(double Offset, double Unit, double Error)
{
    public const string Section = "outputs";
}

/// <summary>HkViT as published: the image, perhaps the denoiser, and a regressor each for H and κ.</summary>
internal sealed class PublishedModel : CrustModel
{
    public const string Denoiser = "denoiser",
        H = "h",
        Kappa = "kappa";

    /// <summary>RFs give H only over Vp, so the regressor learns the H of a crust with this Vp.</summary>
    public const double ReferenceVpKmS = 6.3;

    private readonly Lazy<ImageDenoiser> _denoiser;
    private readonly Lazy<ImageRegressor> _h,
        _kappa;
    private readonly RegressorOutput _hOutput,
        _kappaOutput;

    public PublishedModel(ModelFile file, ComputeDevice device)
        : base(file, device)
    {
        _denoiser = Restored(() => new ImageDenoiser(Architecture.Size), Denoiser + ".");
        (_h, _kappa) = (
            Restored(() => new ImageRegressor(Architecture), H + "."),
            Restored(() => new ImageRegressor(Architecture), Kappa + ".")
        );
        (_hOutput, _kappaOutput) = file.Get<RegressorOutput[]>(RegressorOutput.Section) is [var h, var kappa]
            ? (h, kappa)
            : throw SafeTensors.Damaged(file.Source, "it does not have two outputs");
    }

    /// <summary>A back-azimuth image as the regressors see it.</summary>
    public static float[] Prepare(float[] image, ImageDenoiser? denoiser, NetworkSize size, Device device)
    {
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        Tensor input = new[] { image }.ToTensor(device);
        return ImageRegressor.Resize(denoiser?.forward(input).clamp(0, 1) ?? input, size).ToFloats();
    }

    public override CrustEstimate Estimate(IReadOnlyList<ReceiverFunction> rfs, HkSettings settings, double vpErrorKmS)
    {
        var (hNetwork, kappaNetwork, device) = (_h.Value, _kappa.Value, Start());
        float[] image = Prepare(
            BackAzimuthImage.Of(rfs, settings.VpKmS),
            Architecture.Denoises ? _denoiser.Value : null,
            Architecture.Size,
            device
        );
        using var scope = NewDisposeScope();
        using var noGradients = no_grad();
        double Predict(ImageRegressor network, RegressorOutput output) =>
            output.Offset + output.Unit * network.forward(new[] { image }.ToTensor(device)).ToFloats()[0];
        double scale = settings.VpKmS / ReferenceVpKmS,
            h = scale * Predict(hNetwork, _hOutput),
            kappa = Predict(kappaNetwork, _kappaOutput);
        Seismology.Stacking.Crust crust = new(
            Math.Clamp(h, settings.MinHKm, settings.MaxHKm),
            settings.VpKmS,
            Math.Clamp(kappa, settings.MinKappa, settings.MaxKappa)
        );
        return new CrustEstimate(
            Method,
            crust,
            double.Hypot(scale * _hOutput.Error, h * vpErrorKmS / settings.VpKmS),
            _kappaOutput.Error,
            rfs.Count,
            CrustWarning.None
        )
            .Flagged(CrustWarning.GridEdge, (h, kappa) != (crust.ThicknessKm, crust.Kappa))
            .Flagged(CrustWarning.FewRfs, rfs.Count < settings.MinRfs);
    }
}
