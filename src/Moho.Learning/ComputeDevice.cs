namespace Moho.Learning;

/// <summary>Where a network runs: on the processor, on an NVIDIA GPU, or on Apple silicon's GPU.</summary>
internal enum ComputeDevice
{
    Cpu,
    Cuda,
    Mps,
}
