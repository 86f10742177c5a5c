"""Writes two untrained networks for 10x10 sites into the given folder."""
import sys

import torch
from torch import nn


class Convolutional(nn.Module):
    def __init__(self):
        super().__init__()
        self.layers = nn.ModuleList(nn.Conv2d(16 if depth else 1, 16, 3) for depth in range(4))

    def forward(self, spins):
        x = spins[:, None]
        for layer in self.layers:
            x = torch.cat([x, x[:, :, :2]], 2)
            x = nn.functional.gelu(layer(torch.cat([x, x[:, :, :, :2]], 3)))
        return x.sum((1, 2, 3))


class Attention(nn.Module):
    """Its tokens are patches of 2x2 sites."""

    def __init__(self):
        super().__init__()
        self.embed, self.places = nn.Conv2d(1, 32, 2, 2), nn.Parameter(torch.randn(25, 32))
        self.qkv = nn.ModuleList(nn.Sequential(nn.LayerNorm(32), nn.Linear(32, 96)) for _ in range(2))
        self.mix = nn.ModuleList(nn.Sequential(nn.Linear(32, 64), nn.GELU(), nn.Linear(64, 32)) for _ in range(2))

    def forward(self, spins):
        x = self.embed(spins[:, None]).flatten(2).transpose(1, 2) + self.places
        for qkv, mix in zip(self.qkv, self.mix):
            q, k, v = qkv(x).split(32, 2)
            x = x + mix(torch.softmax(q @ k.transpose(1, 2) / 32**0.5, 2) @ v)
        return x.tanh().sum((1, 2)) / 8


torch.manual_seed(1)
for name, network in ("cnn", Convolutional()), ("attention", Attention()):
    torch.onnx.export(network.eval(), torch.ones(2, 10, 10), f"{sys.argv[1]}/{name}.onnx",
                      input_names=["spins"], dynamic_axes={"spins": {0: "batch"}})
