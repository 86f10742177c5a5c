"""Trains a small convolutional network for the J1-J2 model on 6x6 sites, and exports it.

usage: train-network.py [STEPS [FILE]]
"""
import math
import sys

import torch
from torch import nn

SIDE, J2, CHAINS = 6, 0.5, 256
STEPS = int(sys.argv[1]) if len(sys.argv) > 1 else 300
FILE = sys.argv[2] if len(sys.argv) > 2 else "net.onnx"
torch.manual_seed(1)

site = torch.arange(SIDE**2).view(SIDE, SIDE)
shifts = [(0, 1), (1, 0), (1, 1), (1, -1)]
first = site.flatten().repeat(4)
second = torch.cat([site.roll(shift, (0, 1)).flatten() for shift in shifts])
coupling = torch.tensor([1, 1, J2, J2]).repeat_interleave(SIDE**2)
# Marshall's sign changes in an exchange of nearest neighbours.
sign = torch.tensor([-1, -1, 1, 1]).repeat_interleave(SIDE**2)


class Network(nn.Module):
    """Takes spins of +1 and -1 in the shape (batch, SIDE, SIDE), and gives log |psi|."""

    def __init__(self):
        super().__init__()
        self.first, self.second = nn.Conv2d(1, 8, 3), nn.Conv2d(8, 8, 3)

    def forward(self, spins):
        # By hand, since PyTorch 1.13 exports its circular padding wrongly.
        wrapped = torch.cat([spins, spins[:, :4]], 1)
        wrapped = torch.cat([wrapped, wrapped[:, :, :4]], 2)[:, None]
        return self.second(self.first(wrapped).relu()).abs().sum((1, 2, 3)) / math.sqrt(8)


net = Network()


def log_psi(spins):
    return net(spins.view(-1, SIDE, SIDE))


def exchanged(spins, bonds):
    rows, result = torch.arange(len(spins)), spins.clone()
    result[rows, first[bonds]], result[rows, second[bonds]] = spins[rows, second[bonds]], spins[rows, first[bonds]]
    return result


@torch.no_grad()
def metropolis(spins):
    logs = log_psi(spins)
    for _ in range(SIDE**2):
        proposed = exchanged(spins, torch.randint(len(first), (CHAINS,)))
        new = log_psi(proposed)
        accept = torch.rand(CHAINS).log() < 2 * (new - logs)
        spins[accept], logs[accept] = proposed[accept], new[accept]


@torch.no_grad()
def local_energies(spins):
    products = spins[:, first] * spins[:, second]
    chains, bonds = (products < 0).nonzero().T
    ratios = torch.exp(log_psi(exchanged(spins[chains], bonds)) - log_psi(spins)[chains])
    return (products @ coupling / 4).index_add(0, chains, (coupling * sign)[bonds] / 2 * ratios)


spins = torch.stack([torch.randperm(SIDE**2) % 2 * 2.0 - 1 for _ in range(CHAINS)])
optimiser = torch.optim.Adam(net.parameters(), 0.01)
schedule = torch.optim.lr_scheduler.CosineAnnealingLR(optimiser, STEPS)
for step in range(STEPS):
    metropolis(spins)
    energies = local_energies(spins)
    optimiser.zero_grad()
    (2 * (energies - energies.mean()) * log_psi(spins)).mean().backward()
    optimiser.step()
    schedule.step()
    if step % 25 == 0:
        print(f"step {step}: energy per site {energies.mean() / SIDE**2:.4f}", flush=True)

net.eval()
example = torch.ones(2, SIDE, SIDE)
torch.onnx.export(net, example, FILE, input_names=["spins"], dynamic_axes={"spins": {0: "batch"}})
