namespace Moho.Seismology.Synthetics;

/// <summary>The crusts that networks learn from. <c>docs/simulation.md</c> tabulates it; keep the two alike.</summary>
internal sealed record CrustPrior
{
    /// <summary>Three of sediment, four of basement, five of a graded Moho (by default), and the mantle.</summary>
    public const int MaxLayers = 13;

    /// <summary>The share of H that sediment may take.</summary>
    private const double MaxSedimentShare = 0.4;

    // Both stay under the speeds by which CrustTruth tells sediment from basement, and crust from mantle.
    private const double MaxSedimentVs = 2.85;
    private const double MaxBasementVp = 7.5;

    private const double MinSedimentQs = 15;
    private const double MantleQs = 600;

    /// <summary>Too thin for P at the usual frequencies to tell steps from a ramp.</summary>
    private const double MaxGradientStepKm = 2;

    public double MinThicknessKm { get; init; } = 10;
    public double MaxThicknessKm { get; init; } = 80;
    public double MinKappa { get; init; } = 1.55;
    public double MaxKappa { get; init; } = 2.05;
    public double MinVpKmS { get; init; } = 5.8;
    public double MaxVpKmS { get; init; } = 6.9;

    /// <summary>That the crust below the sediment has two to four layers instead of one.</summary>
    public double LayeringChance { get; init; } = 0.8;

    /// <summary>That a layered crust has a slow zone.</summary>
    public double LowVelocityZoneChance { get; init; } = 0.25;

    /// <summary>That the mantle is a lid over an asthenosphere, with a drop in Vs of 4 to 8 % at 70 to 150 km.</summary>
    public double AsthenosphereChance { get; init; }

    public double GradedMohoChance { get; init; } = 0.4;
    public double MaxMohoWidthKm { get; init; } = 10;
    public double SedimentChance { get; init; } = 0.4;
    public double MinSedimentKm { get; init; } = 0.1;
    public double MaxSedimentKm { get; init; } = 6;
    public double DipChance { get; init; } = 0.2;
    public double MaxDipDeg { get; init; } = 20;
    public double AnisotropyChance { get; init; } = 0.25;
    public double MaxAnisotropyPercent { get; init; } = 10;

    /// <summary>With H and κ fixed.</summary>
    public static CrustPrior Exactly(double hKm, double kappa) =>
        new()
        {
            MinThicknessKm = hKm,
            MaxThicknessKm = hKm,
            MinKappa = kappa,
            MaxKappa = kappa,
        };

    /// <summary>
    /// Each feature has a random stream of its own, so that changing the chance of one leaves the others as they were.
    /// </summary>
    public CrustTruth Draw(SeededRandom random)
    {
        SeededRandom bulk = random.Split("bulk");
        double thicknessKm = bulk.Uniform(MinThicknessKm, MaxThicknessKm);
        double kappa = bulk.Uniform(MinKappa, MaxKappa);
        double vp = bulk.Uniform(MinVpKmS, MaxVpKmS);
        Layer mantle = Rock(thicknessKm: 0, vp: bulk.Uniform(7.8, 8.3), kappa: bulk.Uniform(1.73, 1.83), MantleQs);

        List<Layer> sediment = Sediment(MaxSedimentShare * thicknessKm, random.Split("sediment"));
        double sedimentKm = sediment.Sum(layer => layer.ThicknessKm);
        double basementKm = thicknessKm - sedimentKm;
        double widthKm = MohoWidthKm(basementKm, random.Split("moho"));

        // H reaches to the middle of a graded Moho.
        List<Layer> crust = Basement(basementKm - widthKm / 2, vp, kappa, random.Split("layers"));
        List<Layer> deep =
        [
            .. Gradient(crust[^1], mantle, widthKm),
            .. Mantle(mantle, thicknessKm + widthKm / 2, random.Split("lid")),
        ];
        AddAnisotropy(crust, random.Split("anisotropy"));
        AddDip(deep, random.Split("dip"));

        LayeredModel model = new([.. sediment, .. crust, .. deep]);
        return new(model, thicknessKm, sedimentKm, widthKm);
    }

    /// <summary>With the density that goes with its Vp.</summary>
    public static Layer Rock(double thicknessKm, double vp, double kappa, double qs) =>
        new(thicknessKm, vp, vp / kappa, NafeDrakeDensity(vp)) { Qp = 2 * qs, Qs = qs };

    /// <summary>Brocher (2005), equation 9.</summary>
    public static double BrocherVp(double vs) => 0.9409 + vs * (2.0947 + vs * (-0.8206 + vs * (0.2683 - 0.0251 * vs)));

    /// <summary>Half of the drops are sharp, and the others are spread over up to 20 km.</summary>
    private List<Layer> Mantle(Layer lid, double topKm, SeededRandom random)
    {
        const double ThinnestLidKm = 25;
        if (!random.Chance(AsthenosphereChance))
            return [lid];
        double dropKm = random.Uniform(Math.Max(70, topKm + ThinnestLidKm), 150);
        double widthKm = random.Chance(0.5) ? 0 : random.Uniform(2, 20);
        double drop = random.Uniform(0.04, 0.08);
        Layer slow = lid with { Vp = lid.Vp * (1 - drop / 2), Vs = lid.Vs * (1 - drop), Qp = 200, Qs = 80 };
        return [lid with { ThicknessKm = dropKm - widthKm / 2 - topKm }, .. Gradient(lid, slow, widthKm), slow];
    }

    private double MohoWidthKm(double basementKm, SeededRandom random)
    {
        if (!random.Chance(GradedMohoChance))
            return 0;
        return random.Uniform(0.1, 1) * Math.Min(MaxMohoWidthKm, basementKm / 3);
    }

    /// <summary>Up to three layers whose Vs rises with depth, as compaction makes it.</summary>
    private List<Layer> Sediment(double limitKm, SeededRandom random)
    {
        if (!random.Chance(SedimentChance) || MaxSedimentKm <= 0)
            return [];

        // Squaring favours thin cover, which is the more common, without making deep basins rare.
        double maxKm = Math.Min(MaxSedimentKm, limitKm);
        double minKm = Math.Min(MinSedimentKm, maxKm);
        double totalKm = double.Lerp(minKm, maxKm, Math.Pow(random.Uniform(), 2));

        double surfaceVs = random.LogUniform(0.3, 1.8);
        double vsGainAt1Km = random.Uniform(0.3, 0.9);
        double qPerVs = random.LogUniform(25, 100);
        double[] shares = Shares(1 + random.Below(3), random);

        List<Layer> layers = [];
        double topKm = 0;
        foreach (double share in shares.Order())
        {
            double thicknessKm = share * totalKm;
            double middleKm = topKm + thicknessKm / 2;
            double vs = Math.Min(MaxSedimentVs, surfaceVs + vsGainAt1Km * Math.Pow(middleKm, 0.7));
            double vp = random.Uniform(0.95, 1.08) * BrocherVp(vs);
            double qs = Math.Max(MinSedimentQs, qPerVs * vs);
            layers.Add(Rock(thicknessKm, vp, vp / vs, qs));
            topKm += thicknessKm;
        }

        return layers;
    }

    /// <summary>Layers that grow faster with depth, scaled so that together they have the given Vp and κ.</summary>
    private List<Layer> Basement(double thicknessKm, double vp, double kappa, SeededRandom random)
    {
        int count = random.Chance(LayeringChance) ? 2 + random.Below(3) : 1;
        double[] shares = Shares(count, random);
        double contrast = random.Uniform(0.03, 0.16);
        double qs = random.LogUniform(150, 1000);
        var (relativeVp, relativeVs) = RelativeSpeeds(count, contrast, random);

        // Mean speeds are by travel time, so it is the slownesses that are averaged.
        double MeanSlowness(double[] speeds) => shares.Zip(speeds, (share, speed) => share / speed).Sum();
        double vpScale = vp * MeanSlowness(relativeVp);
        double vsScale = vp / kappa * MeanSlowness(relativeVs);

        List<Layer> layers = [];
        for (int i = 0; i < count; i++)
        {
            double layerVp = relativeVp[i] * vpScale;
            double layerVs = relativeVs[i] * vsScale;
            layers.Add(Rock(shares[i] * thicknessKm, Math.Min(MaxBasementVp, layerVp), layerVp / layerVs, qs));
        }

        return layers;
    }

    /// <summary>From about 1 at the top to about 1 + contrast at the base, with perhaps a low-velocity zone.</summary>
    private (double[] Vp, double[] Vs) RelativeSpeeds(int count, double contrast, SeededRandom random)
    {
        double[] vp = new double[count];
        for (int i = 0; i < count; i++)
            vp[i] = 1 + contrast * i / Math.Max(1, count - 1) + random.Uniform(-0.01, 0.01);
        double[] vs = [.. vp.Select(speed => speed * random.Uniform(0.975, 1.025))];

        if (count > 1 && random.Chance(LowVelocityZoneChance))
        {
            int zone = 1 + random.Below(count - 1);
            double vsDrop = random.Uniform(0.04, 0.15);
            double vpDrop = 0.7 * vsDrop;
            vp[zone] = vp[zone - 1] * (1 - vpDrop);
            vs[zone] = vs[zone - 1] * (1 - vsDrop);
        }

        return (vp, vs);
    }

    /// <summary>A graded Moho, as thin uniform steps.</summary>
    private static IEnumerable<Layer> Gradient(Layer above, Layer below, double widthKm)
    {
        int steps = (int)Math.Ceiling(widthKm / MaxGradientStepKm);
        for (int i = 0; i < steps; i++)
        {
            double fraction = (i + 0.5) / steps;
            double vp = double.Lerp(above.Vp, below.Vp, fraction);
            double vs = double.Lerp(above.Vs, below.Vs, fraction);
            yield return Rock(widthKm / steps, vp, vp / vs, above.Qs);
        }
    }

    private void AddAnisotropy(List<Layer> crust, SeededRandom random)
    {
        if (!random.Chance(AnisotropyChance))
            return;
        int i = random.Below(crust.Count);
        crust[i] = crust[i] with
        {
            AnisotropyPercent = random.Sign() * random.Uniform(0.2, 1) * MaxAnisotropyPercent,
            TrendDeg = random.Uniform(0, 360),
            PlungeDeg = random.Chance(0.5) ? 0 : random.Uniform(0, 60),
        };
    }

    private void AddDip(List<Layer> deep, SeededRandom random)
    {
        if (!random.Chance(DipChance))
            return;
        double strikeDeg = random.Uniform(0, 360);
        double dipDeg = random.Uniform(0.1, 1) * MaxDipDeg;
        for (int i = 0; i < deep.Count; i++)
            deep[i] = deep[i] with { StrikeDeg = strikeDeg, DipDeg = dipDeg };
    }

    /// <summary>Parts of 1, none less than a third of another.</summary>
    private static double[] Shares(int count, SeededRandom random)
    {
        double[] weights = [.. Enumerable.Range(0, count).Select(_ => random.Uniform(1, 3))];
        double total = weights.Sum();
        return [.. weights.Select(weight => weight / total)];
    }

    /// <summary>Brocher (2005), equation 1.</summary>
    public static double NafeDrakeDensity(double vp) =>
        vp * (1.6612 + vp * (-0.4721 + vp * (0.0671 + vp * (-0.0043 + 0.000106 * vp))));
}
