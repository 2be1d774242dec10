"""A network's weights as an ONNX file, and back."""

import sys
import warnings
from pathlib import Path

import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

from network import SIZE, FetchInterface, Network


def export(network: Network, path: Path) -> None:
    inputs = ["data_freq_time", "data_dm_time"]
    blank = torch.zeros(2, SIZE, SIZE, 1)
    path.parent.mkdir(parents=True, exist_ok=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        torch.onnx.export(FetchInterface(network).eval(), (blank, blank.clone()), str(path), opset_version=13,
                          input_names=inputs, output_names=["probability"],
                          dynamic_axes={name: {0: "N"} for name in inputs + ["probability"]})
    model = onnx.load(str(path))
    onnx.helper.set_model_props(model, {"features": "fitted"})
    onnx.save(model, str(path))


def load(path: Path, spectra: Tensor, dm_times: Tensor) -> Network:
    """An exported network, ready to train further.

    The export folds each batch normalisation into its convolution. Here each is taken out again, with the statistics
    of the given examples, so that the network computes what the file does.
    """
    graph = onnx.load(str(path)).graph
    stored = {tensor.name: torch.tensor(numpy_helper.to_array(tensor)) for tensor in graph.initializer}
    folded = [[stored[name] for name in node.input[1:]] for node in graph.node if node.op_type == "Conv"]
    network = Network().eval()
    convolutions = [module for module in network.modules() if isinstance(module, nn.Conv2d)]
    if [layer[0].shape for layer in folded] != [convolution.weight.shape for convolution in convolutions]:
        sys.exit(f"{path}: is not a network that this script made; give another, or --start none")
    norms = [module for module in network.modules() if isinstance(module, nn.BatchNorm2d)]
    biases = {norm: bias for norm, (_, bias) in zip(norms, folded)}

    def unfold(norm: nn.BatchNorm2d, inputs: tuple[Tensor]) -> None:
        variance, mean = torch.var_mean(inputs[0], (0, 2, 3))
        norm.running_mean, norm.running_var = mean, variance
        norm.weight.copy_((variance + norm.eps).sqrt())
        norm.bias.copy_(mean + biases[norm])

    with torch.no_grad():
        for convolution, (weight, bias) in zip(convolutions, folded):
            convolution.weight.copy_(weight)
            if convolution.bias is not None:
                convolution.bias.copy_(bias)
        hooks = [norm.register_forward_pre_hook(unfold) for norm in norms]
        network(spectra, dm_times)
    for hook in hooks:
        hook.remove()
    return network
