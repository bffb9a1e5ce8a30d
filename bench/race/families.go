package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

var families = []struct {
	name, extension string
	write           func(n int) string
	sizes           []int
}{
	{"fischer", ".tck", fischer, []int{7, 8, 9}},
	{"csmacd", ".tck", csmacd, []int{7, 8, 9}},
	{"train-gate", ".tck", trainGate, []int{5, 6, 7}},
	{"deliveries", ".yaml", deliveries, []int{3, 4, 5}},
}

// generate fills a folder with models. A contract is exported, so that both tools read one network.
func (r race) generate(folder string) error {
	for _, f := range families {
		for _, n := range f.sizes {
			base := filepath.Join(folder, fmt.Sprintf("%s-%d", f.name, n))
			if err := os.WriteFile(base+f.extension, []byte(f.write(n)), 0o600); err != nil {
				return err
			}
			if f.extension == ".tck" {
				continue
			}
			if _, _, err := r.execute(r.cocheck, "export", base+f.extension, "--to", "tchecker", "-o", base+".tck"); err != nil {
				return err
			}
		}
	}
	return nil
}

// text writes the head once and then the body n times, with $i for the round,
// counted from 1, and $n for n.
func text(n int, head, body string) string {
	for i := range n {
		head += strings.ReplaceAll(body, "$i", strconv.Itoa(i+1))
	}
	return strings.ReplaceAll(head, "$n", strconv.Itoa(n))
}

// fischer is Fischer's protocol for mutual exclusion among n processes.
func fischer(n int) string {
	return text(n, `system:fischer
event:step
int:1:0:$n:0:turn
`, `process:P$i
clock:1:t$i
location:P$i:idle{initial:}
location:P$i:claiming{invariant: t$i<=2}
location:P$i:waiting
location:P$i:critical{labels: critical$i}
edge:P$i:idle:claiming:step{provided: turn==0 : do: t$i=0}
edge:P$i:claiming:waiting:step{do: turn=$i; t$i=0}
edge:P$i:waiting:claiming:step{provided: turn==0 : do: t$i=0}
edge:P$i:waiting:critical:step{provided: turn==$i && t$i>2}
edge:P$i:critical:idle:step{do: turn=0}
`)
}

// csmacd is n stations on a bus that tells each in turn of a collision. A signal
// takes 26 units to spread, and a frame 808 to send.
func csmacd(n int) string {
	return text(n, `system:csmacd
event:start
event:finish
event:sense
event:clear
int:1:0:$n:0:told
process:Bus
clock:1:age
location:Bus:quiet{initial:}
location:Bus:carrying
location:Bus:garbled{invariant: age<26}
location:Bus:jamming{committed:}
edge:Bus:quiet:carrying:start{do: age=0}
edge:Bus:carrying:quiet:finish
edge:Bus:carrying:carrying:sense{provided: age>=26}
edge:Bus:carrying:garbled:start{provided: age<26 : do: age=0}
edge:Bus:garbled:jamming:clear
edge:Bus:jamming:quiet:clear{provided: told==$n : do: told=0}
`, `event:jam$i
edge:Bus:jamming:jamming:jam$i{provided: told+1==$i : do: told=$i}
process:S$i
clock:1:t$i
location:S$i:idle{initial:}
location:S$i:sending{invariant: t$i<=808 : labels: sending$i}
location:S$i:backoff{invariant: t$i<52}
edge:S$i:idle:sending:start{do: t$i=0}
edge:S$i:idle:backoff:sense{do: t$i=0}
edge:S$i:idle:idle:jam$i
edge:S$i:idle:backoff:jam$i{do: t$i=0}
edge:S$i:sending:idle:finish{provided: t$i==808}
edge:S$i:sending:backoff:jam$i{provided: t$i<26 : do: t$i=0}
edge:S$i:backoff:sending:start{do: t$i=0}
edge:S$i:backoff:backoff:sense{do: t$i=0}
edge:S$i:backoff:backoff:jam$i{do: t$i=0}
sync:Bus@start:S$i@start
sync:Bus@finish:S$i@finish
sync:Bus@sense:S$i@sense
sync:Bus@jam$i:S$i@jam$i
`)
}

// trainGate is n trains that share a bridge, and a gate that queues them.
func trainGate(n int) string {
	return text(n, `system:train_gate
event:roll
int:$n:0:$n:0:queue
int:1:0:$n:0:length
process:Gate
location:Gate:open{initial:}
location:Gate:shut
location:Gate:signalling{committed:}
`, `event:near$i
event:halt$i
event:resume$i
event:gone$i
edge:Gate:open:shut:near$i{provided: length==0 : do: queue[0]=$i; length=1}
edge:Gate:open:shut:resume$i{provided: queue[0]==$i}
edge:Gate:shut:signalling:near$i{do: queue[length]=$i; length=length+1}
edge:Gate:signalling:shut:halt$i{provided: queue[length-1]==$i}
edge:Gate:shut:open:gone$i{do: local k=1; while k<length do queue[k-1]=queue[k]; k=k+1 end; length=length-1; queue[length]=0}
process:T$i
clock:1:t$i
location:T$i:far{initial:}
location:T$i:nearing{invariant: t$i<=20}
location:T$i:halted
location:T$i:starting{invariant: t$i<=15}
location:T$i:crossing{invariant: t$i<=5 : labels: crossing$i}
edge:T$i:far:nearing:near$i{do: t$i=0}
edge:T$i:nearing:halted:halt$i{provided: t$i<=10}
edge:T$i:nearing:crossing:roll{provided: t$i>=10 : do: t$i=0}
edge:T$i:halted:starting:resume$i{do: t$i=0}
edge:T$i:starting:crossing:roll{provided: t$i>=7 : do: t$i=0}
edge:T$i:crossing:far:gone$i{provided: t$i>=3}
sync:Gate@near$i:T$i@near$i
sync:Gate@halt$i:T$i@halt$i
sync:Gate@resume$i:T$i@resume$i
sync:Gate@gone$i:T$i@gone$i
`)
}

// deliveries is a contract for n orders side by side, each with a refund if it is late.
func deliveries(n int) string {
	return text(n, `contract:
  name: Orders
  and:
`, `  - name: Deliver_$i
    agent: seller
    obligation: deliver_$i
    within: $i
    reparation: {name: Refund_$i, agent: seller, obligation: refund_$i, within: 5}
`)
}
