namespace Moho.Seismology.Earth;

/// <summary>The crust, mantle and outer core of the three reference Earth models, from their published values.</summary>
internal static class StandardModels
{
    /// <summary>
    /// Where a model is continuous, its rounded coefficients leave a step smaller than this, which would cast a shadow.
    /// </summary>
    private const double MinDiscontinuityKmS = 0.001;

    public static IReadOnlyList<string> Names { get; } = ["iasp91", "ak135", "prem"];

    public static EarthModel? Named(string name) =>
        name.ToLowerInvariant() switch
        {
            "iasp91" => Iasp91,
            "ak135" => Ak135,
            "prem" => Prem,
            _ => null,
        };

    /// <summary>Kennett and Engdahl (1991), Geophys. J. Int. 105, 429–465.</summary>
    public static EarthModel Iasp91 =>
        FromPolynomials(
            "iasp91",
            spacingKm: 50,
            new(20, [5.8], [3.36]),
            new(35, [6.5], [3.75]),
            new(120, [8.78541, -0.74953], [6.706231, -2.248585]),
            new(210, [25.41389, -17.69722], [5.75020, -1.27420]),
            new(410, [30.78765, -23.25415], [15.24213, -11.08552]),
            new(660, [29.38896, -21.40656], [17.70732, -13.50652]),
            new(760, [25.96984, -16.93412], [20.76890, -16.53147]),
            new(2740, [25.1486, -41.1538, 51.9932, -26.6083], [12.9303, -21.2590, 27.8988, -14.1080]),
            new(2889, [14.49470, -1.47089], [8.16616, -1.58206]),
            new(5153.9, [10.03904, 3.75665, -13.67046], [0])
        );

    /// <summary>
    /// Dziewonski and Anderson (1981), Phys. Earth Planet. Inter. 25, 297–356: isotropic, at 1 s, with upper crust in
    /// place of the ocean.
    /// </summary>
    public static EarthModel Prem =>
        FromPolynomials(
            "prem",
            spacingKm: 100,
            new(15, [5.8], [3.2]),
            new(24.4, [6.8], [3.9]),
            new(220, [4.1875, 3.9382], [2.1519, 2.3481]),
            new(400, [20.3926, -12.2569], [8.9496, -4.4597]),
            new(600, [39.7027, -32.6166], [22.3512, -18.5856]),
            new(670, [19.0957, -9.8672], [9.9839, -4.9324]),
            new(771, [29.2766, -23.6027, 5.5242, -2.5514], [22.3459, -17.2473, -2.0834, 0.9783]),
            new(2741, [24.9520, -40.4673, 51.4832, -26.6419], [11.1671, -13.7818, 17.4575, -9.2777]),
            new(2891, [15.3891, -5.3181, 5.5242, -2.5514], [6.9254, 1.4672, -2.0834, 0.9783]),
            new(5149.5, [11.0487, -4.0362, 4.8023, -13.5732], [0])
        );

    /// <summary>
    /// Kennett, Engdahl and Buland (1995), Geophys. J. Int. 122, 108–124, with the continental crust.
    /// </summary>
    public static EarthModel Ak135 =>
        EarthModel.From(
            "ak135",
            [
                new(0, 5.8, 3.46),
                new(20, 5.8, 3.46),
                new(20, 6.5, 3.85),
                new(35, 6.5, 3.85),
                new(35, 8.04, 4.48),
                new(77.5, 8.045, 4.49),
                new(120, 8.05, 4.5),
                new(165, 8.175, 4.509),
                new(210, 8.3, 4.518),
                new(210, 8.3, 4.523),
                new(260, 8.4825, 4.609),
                new(310, 8.665, 4.696),
                new(360, 8.8475, 4.783),
                new(410, 9.03, 4.87),
                new(410, 9.36, 5.08),
                new(460, 9.528, 5.186),
                new(510, 9.696, 5.292),
                new(560, 9.864, 5.398),
                new(610, 10.032, 5.504),
                new(660, 10.2, 5.61),
                new(660, 10.79, 5.96),
                new(710, 10.9229, 6.0897),
                new(760, 11.0558, 6.2095),
                new(809.5, 11.1353, 6.2426),
                new(859, 11.2221, 6.2798),
                new(908.5, 11.3068, 6.316),
                new(958, 11.3896, 6.3512),
                new(1007.5, 11.4705, 6.3854),
                new(1057, 11.5495, 6.4187),
                new(1106.5, 11.6269, 6.451),
                new(1156, 11.7026, 6.4828),
                new(1205.5, 11.7766, 6.5138),
                new(1255, 11.8491, 6.5439),
                new(1304.5, 11.92, 6.5727),
                new(1354, 11.9895, 6.6008),
                new(1403.5, 12.0577, 6.6285),
                new(1453, 12.1245, 6.6555),
                new(1502.5, 12.1912, 6.6815),
                new(1552, 12.255, 6.7073),
                new(1601.5, 12.3185, 6.7326),
                new(1651, 12.3819, 6.7573),
                new(1700.5, 12.4426, 6.7815),
                new(1750, 12.5031, 6.8052),
                new(1799.5, 12.5631, 6.8286),
                new(1849, 12.6221, 6.8515),
                new(1898.5, 12.6804, 6.8742),
                new(1948, 12.7382, 6.8972),
                new(1997.5, 12.7956, 6.9194),
                new(2047, 12.8526, 6.9418),
                new(2096.5, 12.9096, 6.9627),
                new(2146, 12.9668, 6.9855),
                new(2195.5, 13.0222, 7.0063),
                new(2245, 13.0783, 7.0281),
                new(2294.5, 13.1336, 7.05),
                new(2344, 13.1894, 7.072),
                new(2393.5, 13.2465, 7.0931),
                new(2443, 13.3018, 7.1144),
                new(2492.5, 13.3585, 7.1369),
                new(2542, 13.4156, 7.1586),
                new(2591.5, 13.4741, 7.1807),
                new(2640, 13.5312, 7.2031),
                new(2690, 13.59, 7.2258),
                new(2740, 13.6494, 7.249),
                new(2789.67, 13.653, 7.2597),
                new(2839.33, 13.6566, 7.2704),
                new(2891.5, 13.6602, 7.2811),
                new(2891.5, 8, 0),
                new(2939.33, 8.0382, 0),
                new(2989.66, 8.1283, 0),
                new(3039.99, 8.2213, 0),
                new(3090.32, 8.3122, 0),
                new(3140.66, 8.4001, 0),
                new(3190.99, 8.4861, 0),
                new(3241.32, 8.5692, 0),
                new(3291.65, 8.6496, 0),
                new(3341.98, 8.7283, 0),
                new(3392.31, 8.8036, 0),
                new(3442.64, 8.8761, 0),
                new(3492.97, 8.9461, 0),
                new(3543.3, 9.0138, 0),
                new(3643.97, 9.1426, 0),
                new(3744.63, 9.2634, 0),
                new(3845.29, 9.376, 0),
                new(3945.95, 9.4814, 0),
                new(4046.62, 9.5777, 0),
                new(4147.28, 9.6673, 0),
                new(4247.94, 9.7513, 0),
                new(4348.6, 9.8304, 0),
                new(4449.26, 9.9051, 0),
                new(4549.93, 9.9761, 0),
                new(4700.92, 10.0768, 0),
                new(4902.24, 10.2049, 0),
                new(5002.91, 10.2565, 0),
                new(5103.57, 10.2854, 0),
                new(5153.5, 10.289, 0),
            ]
        );

    /// <summary>
    /// Samples the polynomials about as finely as each model's published table does, which other programs interpolate.
    /// </summary>
    private static EarthModel FromPolynomials(string name, double spacingKm, params Shell[] shells)
    {
        List<ModelNode> nodes = [];
        double topKm = 0;
        foreach (Shell shell in shells)
        {
            ModelNode top = shell.At(topKm);
            if (nodes.Count == 0 || IsDiscontinuity(nodes[^1], top))
                nodes.Add(top);

            int steps = (int)Math.Ceiling((shell.BottomKm - topKm) / spacingKm);
            for (int step = 1; step <= steps; step++)
                nodes.Add(shell.At(double.Lerp(topKm, shell.BottomKm, (double)step / steps)));
            topKm = shell.BottomKm;
        }

        return EarthModel.From(name, nodes);
    }

    private static bool IsDiscontinuity(ModelNode above, ModelNode below) =>
        Math.Abs(below.Vp - above.Vp) + Math.Abs(below.Vs - above.Vs) > MinDiscontinuityKmS;

    /// <summary>Speeds as polynomials in radius over 6371 km, lowest power first.</summary>
    private sealed record Shell(double BottomKm, double[] Vp, double[] Vs)
    {
        public ModelNode At(double depthKm)
        {
            double x = 1 - depthKm / EarthModel.MeanRadiusKm;
            return new(depthKm, Horner(Vp, x), Horner(Vs, x));
        }

        private static double Horner(double[] coefficients, double x) =>
            coefficients.Reverse().Aggregate((sum, next) => sum * x + next);
    }
}
