namespace Moho.Seismology.Inversion;

internal enum Move
{
    Split,
    Merge,
    ShiftInterface,
    LayerSpeed,
    Contrast,
    Stretch,
    StretchAll,
    KappaAtFixedPs,
    KappaAtFixedVs,
    LayerKappa,
    RenameMoho,
    DeepSpeed,
    Attenuation,
    Levels,
    Gain,
}

/// <summary>
/// The changes that a chain proposes. RFs fix delays far better than speeds or depths, so most changes keep the delays.
/// Each returns the logarithm of its Hastings ratio times its Jacobian (Green, 1995), or minus infinity if it cannot be
/// made.
/// </summary>
internal sealed class Moves(ProfilePrior prior, SeededRandom random)
{
    private const double Impossible = double.NegativeInfinity;

    // At 0.06 s/km the delays of Ps and its multiples stay if thickness and Vp/Vs go as these powers of Vs.
    private const double ThicknessPower = 1.05;
    private const double KappaPower = -0.1;

    /// <summary>Each as often as it is to be tried. A split and a merge must be equally likely.</summary>
    private static readonly Move[] Menu =
    [
        .. Enumerable.Repeat(Move.Split, 6),
        .. Enumerable.Repeat(Move.Merge, 6),
        .. Enumerable.Repeat(Move.ShiftInterface, 4),
        .. Enumerable.Repeat(Move.LayerSpeed, 2),
        .. Enumerable.Repeat(Move.Contrast, 3),
        .. Enumerable.Repeat(Move.Stretch, 4),
        .. Enumerable.Repeat(Move.Levels, 3),
        .. Enumerable.Repeat(Move.Gain, 4),
        Move.StretchAll,
        Move.StretchAll,
        Move.KappaAtFixedPs,
        Move.KappaAtFixedVs,
        Move.LayerKappa,
        Move.RenameMoho,
        Move.DeepSpeed,
        Move.Attenuation,
    ];

    public Move Draw() => Menu[random.Below(Menu.Length)];

    /// <param name="step">A random number, symmetric about zero: roughly the relative size of the change.</param>
    public double Apply(Move move, TrialModel model, double step) =>
        move switch
        {
            Move.Split => Split(model),
            Move.Merge => Merge(model),
            Move.ShiftInterface => ShiftInterface(model, step),
            Move.LayerSpeed => LayerSpeed(model, step),
            Move.Contrast => Contrast(model, step),
            Move.Stretch => StretchSome(model, step),
            Move.StretchAll => StretchAll(model, step),
            Move.KappaAtFixedPs => ChangeKappa(model, step, thicknessPower: -2.4),
            Move.KappaAtFixedVs => ChangeKappa(model, step, thicknessPower: 0),
            Move.Attenuation => ChangeAttenuation(model, 8 * step),
            Move.RenameMoho => RenameMoho(model),
            _ => Nudge(move, model, step),
        };

    /// <summary>The symmetric changes of one number.</summary>
    private double Nudge(Move move, TrialModel model, double step)
    {
        bool isFirst = random.Chance(0.5);
        if (move == Move.LayerKappa)
        {
            model.Layers[random.Below(model.Count)].KappaOffset += 20 * step;
        }
        else if (move == Move.DeepSpeed)
        {
            model.DeepVs += 4 * step;
        }
        else if (move == Move.Gain)
        {
            model.Gain = isFirst
                ? new(model.Gain.Level + step, model.Gain.Loss)
                : new(model.Gain.Level, model.Gain.Loss + 3 * step);
        }
        else if (isFirst)
        {
            model.CrustVs += 4 * step;
        }
        else
        {
            model.MantleVs += 4 * step;
        }
        return 0;
    }

    /// <summary>Cuts a layer in two that S takes as long to cross. The thicker part keeps its Vp/Vs.</summary>
    private double Split(TrialModel model)
    {
        if (model.Count == TrialModel.MaxLayers)
            return Impossible;
        double depthKm = prior.DrawInterfaceKm(random);
        int index = 0;
        while (index < model.Count - 1 && model.Layers[index].BaseKm < depthKm)
            index++;

        TrialLayer whole = model.Layers[index];
        double upperShare = (depthKm - model.TopKm(index)) / model.ThicknessKm(index);
        double contrast = ContrastScale(depthKm) * Math.Tan(Math.PI * (random.Uniform() - 0.5));
        var (upperVs, lowerVs) = Parted(whole.Vs, upperShare, contrast);
        if (upperVs <= 0 || lowerVs <= 0)
            return Impossible;

        double newOffset = random.Normal();
        var (upperOffset, lowerOffset) =
            upperShare > 0.5 ? (whole.KappaOffset, newOffset) : (newOffset, whole.KappaOffset);
        model.Layers[index] = new(whole.BaseKm, lowerVs, lowerOffset);
        model.Insert(index, new(depthKm, upperVs, upperOffset));
        if (index < model.CrustLayers)
            model.CrustLayers++;
        return LogRatioOfSplit(model, index);
    }

    private double Merge(TrialModel model)
    {
        if (model.Count == 2)
            return Impossible;
        int index = random.Below(model.Count - 2);
        if (index >= model.CrustLayers - 1)
            index++;

        double logRatio = -LogRatioOfSplit(model, index);
        var (vs, upperShare, _) = Joined(model, index);
        double offset = model.Layers[upperShare > 0.5 ? index : index + 1].KappaOffset;
        model.RemoveAt(index);
        model.Layers[index] = new(model.Layers[index].BaseKm, vs, offset);
        if (index < model.CrustLayers)
            model.CrustLayers--;
        return logRatio;
    }

    /// <summary>Of the split that would have made this layer and the next.</summary>
    private double LogRatioOfSplit(TrialModel model, int upper)
    {
        var (vs, upperShare, contrast) = Joined(model, upper);
        var (above, below) = (model.Layers[upper], model.Layers[upper + 1]);
        double scale = ContrastScale(above.BaseKm);
        double offset = upperShare > 0.5 ? below.KappaOffset : above.KappaOffset;

        double ofContrast = scale / (Math.PI * (scale * scale + contrast * contrast));
        double forward = prior.InterfaceDensity(above.BaseKm) * ofContrast / Math.Sqrt(Math.Tau);
        double backward = 1.0 / (model.Count - 2);
        double jacobian = above.Vs * above.Vs * below.Vs * below.Vs / (vs * vs * vs);
        return Math.Log(backward * jacobian / forward) + offset * offset / 2;
    }

    /// <summary>
    /// Of the Cauchy distribution of a new interface's contrast. Near the surface it may be sediment's.
    /// </summary>
    private static double ContrastScale(double depthKm) => 0.04 + 0.4 / (1 + depthKm * depthKm);

    /// <param name="contrast">The upper slowness less the lower, over their mean.</param>
    private static (double UpperVs, double LowerVs) Parted(double vs, double upperShare, double contrast) =>
        (vs / (1 + contrast * (1 - upperShare)), vs / (1 - contrast * upperShare));

    /// <summary>The inverse of <see cref="Parted"/>, for this layer and the next.</summary>
    private static (double Vs, double UpperShare, double Contrast) Joined(TrialModel model, int upper)
    {
        double upperShare = model.ThicknessKm(upper) / (model.ThicknessKm(upper) + model.ThicknessKm(upper + 1));
        var (upperSlowness, lowerSlowness) = (1 / model.Layers[upper].Vs, 1 / model.Layers[upper + 1].Vs);
        double vs = 1 / double.Lerp(lowerSlowness, upperSlowness, upperShare);
        return (vs, upperShare, (upperSlowness - lowerSlowness) * vs);
    }

    /// <summary>Changes the step at an interface, and keeps the time across its two layers.</summary>
    private double Contrast(TrialModel model, double step)
    {
        int upper = random.Below(model.Count - 1);
        var (vs, upperShare, contrast) = Joined(model, upper);
        var (upperVs, lowerVs) = Parted(vs, upperShare, contrast + step);
        if (upperVs <= 0 || lowerVs <= 0)
            return Impossible;
        double growth = upperVs * lowerVs / (model.Layers[upper].Vs * model.Layers[upper + 1].Vs);
        (model.Layers[upper].Vs, model.Layers[upper + 1].Vs) = (upperVs, lowerVs);
        return 2 * Math.Log(growth);
    }

    /// <summary>By a step in the root of depth, since shallow interfaces are the better fixed.</summary>
    private double ShiftInterface(TrialModel model, double step)
    {
        ref TrialLayer layer = ref model.Layers[random.Below(model.Count - 1)];
        double root = Math.Sqrt(layer.BaseKm);
        double newRoot = root + 3 * step;
        layer.BaseKm = newRoot * newRoot;
        return newRoot > 0 ? Math.Log(newRoot / root) : Impossible;
    }

    private double LayerSpeed(TrialModel model, double step)
    {
        int layer = random.Below(model.Count);
        return Stretch(model, layer, layer + 1, logSpeed: step, logThickness: 0);
    }

    private double StretchSome(TrialModel model, double step)
    {
        int first = random.Below(model.Count);
        int end = random.Chance(0.5) ? first + 1 : first + 1 + random.Below(model.Count - first);
        return Stretch(model, first, end, step, step);
    }

    /// <summary>The whole model faster and deeper, or its crust alone: the trade-off that RFs cannot resolve.</summary>
    private double StretchAll(TrialModel model, double step)
    {
        bool withMantle = random.Chance(0.7);
        model.CrustVs *= Math.Exp(step);
        model.MantleVs *= Math.Exp(withMantle ? step : 0);
        model.Kappa *= Math.Exp(KappaPower * step);
        double ofLayers = Stretch(model, 0, withMantle ? model.Count : model.CrustLayers, step, ThicknessPower * step);
        return ofLayers + step * (1 + (withMantle ? 1 : 0) + KappaPower);
    }

    private static double ChangeKappa(TrialModel model, double step, double thicknessPower)
    {
        model.Kappa *= Math.Exp(step);
        return step + Stretch(model, 0, model.CrustLayers, logSpeed: 0, thicknessPower * step);
    }

    /// <summary>The prior is of the factors' logarithms, in which this is symmetric.</summary>
    private double ChangeAttenuation(TrialModel model, double step)
    {
        if (random.Chance(0.5))
            model.BasementQFactor *= Math.Exp(step);
        else
            model.SedimentQFactor *= Math.Exp(step);
        return 0;
    }

    /// <summary>Calls the next interface up or down the Moho.</summary>
    private double RenameMoho(TrialModel model)
    {
        model.CrustLayers += random.Sign();
        return 0;
    }

    /// <summary>Scales some layers' speeds and thicknesses. Those below keep theirs, and the last gives way.</summary>
    private static double Stretch(TrialModel model, int first, int end, double logSpeed, double logThickness)
    {
        Span<TrialLayer> layers = model.Layers;
        double speedFactor = Math.Exp(logSpeed);
        for (int i = first; i < end; i++)
            layers[i].Vs *= speedFactor;

        double topKm = model.TopKm(first);
        double growth = Math.Exp(logThickness) - 1;
        double shiftKm = 0;
        for (int i = first; i < layers.Length - 1; i++)
        {
            if (i < end)
                shiftKm = growth * (layers[i].BaseKm - topKm);
            layers[i].BaseKm += shiftKm;
        }

        return (end - first) * logSpeed + (Math.Min(end, layers.Length - 1) - first) * logThickness;
    }
}
