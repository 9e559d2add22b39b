# Build the plug-in first: dotnet build -c Release
plugins: [bin/Release/net10.0/UpTheRamp.dll]
spaces:
  - {architecture: up_the_ramp, ramp_reads: [2, 3, 4], ramp_ratio: [4, 16]}
  - {architecture: multi_exposure, exposure_count: [2, 3, 4], exposure_ratio: [4, 16]}
scenes: [{builtin: tunnel_exit}]
fidelity: simulated
frames: 1
objectives: {scene_snr_db: max, power_mw: min}
