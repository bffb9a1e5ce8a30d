package translate

import (
	"slices"

	"github.com/cocheck/cocheck/internal/contract"
)

// await is Advance, but performs the norms to keep up when their last moment comes.
// Their being active must be watched.
func (p *Player) await(to int, upkeep []*contract.Clause) error {
	for len(upkeep) > 0 && p.NextDeadline() <= to {
		if err := p.meet(p.NextDeadline(), upkeep); err != nil {
			return err
		}
	}
	return p.Advance(to)
}

// meet goes on to the next deadline, and performs just before it the norms that
// would miss it. Each is performed once, so that time goes on.
func (p *Player) meet(deadline int, upkeep []*contract.Clause) error {
	if len(upkeep) == 0 {
		return p.Advance(deadline)
	}
	pressing := func(norm *contract.Clause) bool {
		if !p.Active(norm) {
			return false
		}
		_, until, open := p.Window(norm)
		return open && until < deadline
	}
	err := p.Advance(deadline - 1)
	for left := slices.Clone(upkeep); err == nil; {
		i := slices.IndexFunc(left, pressing)
		if i < 0 {
			return p.Advance(deadline)
		}
		err = p.perform(left[i].Agent, left[i].Action)
		left = slices.Delete(left, i, i+1)
	}
	return err
}

func (p *Player) perform(agent string, a *contract.Action) (err error) {
	switch {
	case len(a.Parts) == 0:
		_, err = p.Do(contract.Act{Agent: agent, Action: a.Word})
	case a.Kind == contract.Or:
		err = p.perform(agent, a.Parts[0])
	default:
		for i := 0; i < len(a.Parts) && err == nil; i++ {
			err = p.perform(agent, a.Parts[i])
		}
	}
	return err
}
