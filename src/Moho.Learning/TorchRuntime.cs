using System.Runtime.InteropServices;
using Moho.Seismology;
using TorchSharp;

namespace Moho.Learning;

/// <summary>Loads libtorch, which takes half a second and so is left until a network must run.</summary>
internal static class TorchRuntime
{
    private const int TrimThreshold = -1; // M_TRIM_THRESHOLD
    private const int MmapThreshold = -3; // M_MMAP_THRESHOLD

    private static readonly Lazy<bool> Loaded = new(Load);

    /// <summary>
    /// libtorch has one random generator a process. Whatever draws from it holds this lock, so that a seed decides the
    /// result.
    /// </summary>
    public static Lock Generator { get; } = new();

    /// <summary>Fails if the device is missing. For the CPU it loads nothing.</summary>
    public static void Require(ComputeDevice device)
    {
        if (device != ComputeDevice.Cpu)
            Start(device, 1);
    }

    /// <param name="threads">For each operation that the calling thread starts.</param>
    public static torch.Device Start(ComputeDevice device, int threads)
    {
        _ = Loaded.Value;
        if (torch.get_num_threads() != threads)
            torch.set_num_threads(threads);
        return device switch
        {
            ComputeDevice.Cpu => torch.CPU,
            ComputeDevice.Cuda when torch.cuda.is_available() => torch.CUDA,
            ComputeDevice.Mps when torch.mps_is_available() => torch.MPS,
            ComputeDevice.Cuda => throw new UsageException(
                "No CUDA device is available: it takes an NVIDIA GPU and a build of Moho with a CUDA libtorch. "
                    + "Use --device cpu."
            ),
            _ => throw new UsageException(
                "No MPS device is available: it takes macOS on Apple silicon. Use --device cpu."
            ),
        };
    }

    private static bool Load()
    {
        KeepFreedMemory();
        try
        {
            _ = torch.get_num_threads();
            TurnOffNnpack();
            return true;
        }
        catch (Exception e) when (e is TypeInitializationException or DllNotFoundException or NotSupportedException)
        {
            throw new MohoException(
                $"libtorch does not load on {RuntimeInformation.RuntimeIdentifier}, so no network can run. "
                    + "Quality control still works with --model rules.",
                e
            );
        }
    }

    /// <summary>
    /// glibc hands each large tensor back to the kernel, and every training step then pays the page faults anew.
    /// </summary>
    private static void KeepFreedMemory()
    {
        Mallopt? mallopt = OperatingSystem.IsLinux() ? FindFunction<Mallopt>("libc.so.6", "mallopt") : null;
        if (mallopt is null)
            return;
        mallopt(MmapThreshold, 32 << 20); // The most that glibc accepts.
        mallopt(TrimThreshold, 1 << 30);
    }

    /// <summary>
    /// Where NNPACK does not know the processor, libtorch writes a warning for every small convolution. TorchSharp does
    /// not wrap the switch, so this calls <c>at::globalContext().setUserEnabledNNPACK(false)</c> by its C++ symbols.
    /// </summary>
    private static void TurnOffNnpack()
    {
        string libtorch = OperatingSystem.IsMacOS() ? "libtorch_cpu.dylib" : "libtorch_cpu.so";
        var globalContext = FindFunction<GlobalContext>(libtorch, "_ZN2at13globalContextEv");
        var setEnabled = FindFunction<SetEnabled>(libtorch, "_ZN2at7Context20setUserEnabledNNPACKEb");
        if (globalContext is not null && setEnabled is not null)
            setEnabled(globalContext(), 0);
    }

    private static T? FindFunction<T>(string library, string symbol)
        where T : Delegate
    {
        if (!NativeLibrary.TryLoad(library, out nint handle))
            return null;
        return NativeLibrary.TryGetExport(handle, symbol, out nint address)
            ? Marshal.GetDelegateForFunctionPointer<T>(address)
            : null;
    }

    private delegate int Mallopt(int parameter, int value);

    private delegate nint GlobalContext();

    private delegate void SetEnabled(nint context, byte enabled);
}
