"""Writes the networks of this folder, and their energies as sums over all strings.

Run it here, with PyTorch, SciPy and the onnx package. A spin is +1 for the bit 0.
"""
import itertools
import json
import math

import onnx
import torch
from scipy import sparse
from scipy.sparse.linalg import eigsh
from torch import nn

torch.manual_seed(1)


def square(side, j2):
    site = lambda x, y: x % side + side * (y % side)
    steps = [(1, 0, 1.0), (0, 1, 1.0), (1, 1, j2), (1, -1, j2)]
    cells = itertools.product(range(side), repeat=2)
    return [(site(x, y), site(x + dx, y + dy), j) for x, y in cells for dx, dy, j in steps]


def ladder(rungs):
    legs = [(site, (site + 2) % (2 * rungs), 1.0) for site in range(2 * rungs)]
    return legs + [(2 * rung, 2 * rung + 1, 1.0) for rung in range(rungs)]


class Heisenberg:
    """All strings at half filling, and H as a sparse matrix on them."""

    def __init__(self, bonds):
        sites = max(max(i, j) for i, j, _ in bonds) + 1
        codes = torch.tensor([c for c in range(2**sites) if bin(c).count("1") == sites // 2])
        self.spins = 1.0 - 2 * (codes[:, None] >> torch.arange(sites) & 1).double()
        self.diagonal = sum(j / 4 * self.spins[:, a] * self.spins[:, b] for a, b, j in bonds)
        rows, columns, entries = [], [], []
        for a, b, j in bonds:
            rows.append((self.spins[:, a] != self.spins[:, b]).nonzero()[:, 0])
            columns.append(torch.searchsorted(codes, codes[rows[-1]] ^ (1 << a | 1 << b)))
            entries.append(torch.full((len(rows[-1]),), j / 2).double())
        self.rows, self.columns, self.entries = map(torch.cat, (rows, columns, entries))

    def times(self, psi):
        return (self.diagonal * psi).index_add(0, self.rows, self.entries * psi[self.columns])

    def energy(self, psi):
        return (psi.conj() * self.times(psi)).sum().real / (psi.abs() ** 2).sum()

    def after_a_lanczos_step(self, psi):
        basis = torch.linalg.qr(torch.stack([psi, self.times(psi)], 1))[0]
        image = torch.stack([self.times(vector) for vector in basis.T], 1)
        return torch.linalg.eigvalsh(basis.conj().T @ image)[0]

    def fixed_node(self, psi):
        """The lowest energy of the fixed-phase Hamiltonian."""
        link = (self.entries * psi[self.columns] / psi[self.rows]).real
        diagonal = self.diagonal.index_add(0, self.rows, link.clamp(min=0))
        hops = link.clamp(max=0) * psi[self.rows].abs() / psi[self.columns].abs()
        matrix = sparse.coo_matrix((hops.numpy(), (self.rows.numpy(), self.columns.numpy()))) + sparse.diags(diagonal.numpy())
        return eigsh(matrix, 1, which="SA", v0=psi.abs().numpy())[0][0]


CHECKERBOARD = torch.tensor([(x + y) % 2 for y in range(4) for x in range(4)]).float()


def marshall(spins):
    return math.pi * ((1 - spins.flatten(1)) / 2) @ CHECKERBOARD.to(spins.dtype)


class Rbm(nn.Module):
    def __init__(self):
        super().__init__()
        self.layer = nn.Linear(16, 16).double()

    def forward(self, spins):
        fields = self.layer(spins).abs()
        return (fields + torch.log(1 + torch.exp(-2 * fields))).sum(1)


class Convolutional(nn.Module):
    def __init__(self):
        super().__init__()
        # PyTorch 1.13 exports its own circular padding wrongly.
        around = lambda x, axis: torch.cat([x.narrow(axis, 3, 1), x, x.narrow(axis, 0, 1)], axis)
        layer = lambda i, o: nn.Sequential(Formula(lambda x: around(around(x, 2), 3)), nn.Conv2d(i, o, 3))
        self.layers = nn.Sequential(layer(1, 4), nn.GELU(), layer(4, 4), nn.GELU(), nn.Conv2d(4, 2, 1))

    def forward(self, spins):
        sums = self.layers(spins).sum((2, 3))
        return torch.stack([sums[:, 0], 0.1 * sums[:, 1] + marshall(spins)], 1)


class Attention(nn.Module):
    """One layer, whose tokens are the lattice's rows."""

    def __init__(self):
        super().__init__()
        self.embed, self.places = nn.Linear(4, 8), nn.Parameter(0.3 * torch.randn(4, 8))
        self.qkv, self.norm, self.head = nn.Linear(8, 24), nn.LayerNorm(8), nn.Linear(8, 8)

    def forward(self, spins):
        tokens = self.embed(spins) + self.places
        q, k, v = self.qkv(tokens).split(8, 2)
        tokens = self.norm(tokens + torch.softmax(q @ k.transpose(1, 2) / 8**0.5, 2) @ v)
        return marshall(spins), nn.functional.softplus(self.head(tokens)).sum((1, 2))


class Legs(nn.Module):
    """Takes the bits of a ladder as integers, with a channel for each leg."""

    def __init__(self):
        super().__init__()
        self.embed, self.layer = nn.Embedding(2, 1), nn.Linear(12, 12)

    def forward(self, bits):
        return (self.layer(self.embed(bits).flatten(1)) ** 2).sum(1, keepdim=True) / 8


class Formula(nn.Module):
    def __init__(self, formula):
        super().__init__()
        self.formula = formula

    def forward(self, spins):
        return self.formula(spins)


def export(name, network, example, outputs=("log_psi",), free=True, **options):
    axes = {each: {0: "batch"} for each in ("spins", *outputs)} if free else None
    torch.onnx.export(network, example, name + ".onnx", input_names=["spins"], output_names=list(outputs),
                      dynamic_axes=axes, opset_version=15, **options)
    model = onnx.load(name + ".onnx")
    # The traces of the export would name this machine's paths.
    for node in model.graph.node:
        node.doc_string = ""
    onnx.save(model, name + ".onnx")
    return model


def trained(model, network, log_psi):
    """Lowers the energy a little, so that only the right reading of the file gives it."""
    state = lambda: (lambda logs: torch.exp(logs - logs.real.max()))(log_psi(model.spins).to(torch.complex128))
    optimiser = torch.optim.Adam(network.parameters(), 0.02)
    for _ in range(120):
        optimiser.zero_grad()
        model.energy(state()).backward()
        optimiser.step()
    psi = state().detach()
    energies = model.energy(psi), model.after_a_lanczos_step(psi), model.fixed_node(psi)
    return dict(zip(("energy", "lanczos", "fixed_node"), map(float, energies)))


answers = {}
frustrated = Heisenberg(square(4, 0.5))

rbm = Rbm()
answers["rbm"] = trained(frustrated, rbm, lambda s: rbm(s) + 1j * marshall(s))
export("rbm", rbm, frustrated.spins[:3])

cnn = Convolutional()
answers["cnn"] = trained(frustrated, cnn, lambda s: torch.view_as_complex(cnn(s.float().view(-1, 1, 4, 4))))
export("cnn", cnn, torch.ones(3, 1, 4, 4))

attention = Attention()
answers["attention"] = trained(frustrated, attention, lambda s: torch.complex(*attention(s.float().view(-1, 4, 4))[::-1]))
onnx.save(export("attention", attention, torch.ones(24, 4, 4), ("phase", "log_modulus"), free=False), "attention.onnx",
          save_as_external_data=True, location="attention.data", size_threshold=64)

legs = Legs()
bits = lambda s: ((1 - s) / 2).long().view(-1, 6, 2).transpose(1, 2)
signs = lambda s: math.pi * ((1 - s) / 2)[:, [0, 3, 4, 7, 8, 11]].sum(1)
answers["legs"] = trained(Heisenberg(ladder(6)), legs, lambda s: legs(bits(s))[:, 0] + 1j * signs(s))
export("legs", legs, torch.zeros(3, 2, 6).long())

with open("answers.json", "w") as file:
    json.dump(answers, file, indent=1)

flat, weights = torch.ones(3, 16), torch.linspace(0, 1, 16)
training = dict(training=torch.onnx.TrainingMode.TRAINING, do_constant_folding=False)
export("bad-dropout", nn.Sequential(nn.Dropout(), nn.Linear(16, 1)), flat, **training)
export("bad-batch", Formula(lambda s: torch.softmax(s @ weights, 0)), flat)
export("bad-nan", Formula(lambda s: torch.log(s @ weights - 0.1)), flat)
export("bad-columns", nn.Linear(16, 3), flat)
export("bad-rows", Formula(lambda s: torch.stack([s @ weights, s[:, 0]])), flat)
export("bad-double", nn.Conv2d(1, 1, 4).double(), torch.ones(3, 1, 4, 4).double())
export("invariant", Formula(lambda s: sum(torch.tanh(s.roll((x, y), (1, 2)).flatten(1) @ weights) for x in range(4) for y in range(4))), torch.ones(3, 4, 4))
for name, domain, operator in ("bad-domain", "com.microsoft", "Gelu"), ("bad-operator", "", "Frobnicate"):
    model = export(name, Formula(lambda s: torch.tanh(s @ weights)), flat)
    model.graph.node[-1].domain, model.graph.node[-1].op_type = domain, operator
    onnx.save(model, name + ".onnx")
